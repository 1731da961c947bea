/**
 * esbuild gives a file to the first plugin that loads it, and has no step after that. So the plugins after this one
 * are set up with an `onLoad` that passes on their results, and what none of them wants is loaded last.
 */
import type { BuildOptions, OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from 'esbuild';

/** `loaded` is another plugin's result. Returning undefined leaves the file to that plugin, or to esbuild. */
export type AfterLoad = (
  args: OnLoadArgs,
  loaded: OnLoadResult | undefined,
) => Promise<OnLoadResult | undefined>;

interface Watch {
  readonly afterLoad: AfterLoad;
  readonly laterPlugins: readonly Plugin[];
}

/** By build, since a plugin may be shared with builds that have other options, or no Pubscope. */
const watches = new WeakMap<BuildOptions, Watch>();
const watchedPlugins = new WeakSet<Plugin>();

export function afterEachLoad(build: PluginBuild, ownName: string, afterLoad: AfterLoad): void {
  const plugins = build.initialOptions.plugins ?? [];
  const ownIndex = plugins.findIndex(({ name }) => name === ownName);
  const laterPlugins =
    ownIndex < 0 ? [] : plugins.slice(ownIndex + 1).filter((plugin) => !Object.isFrozen(plugin));
  if (laterPlugins.length === 0) return loadTheRest(build, afterLoad);
  watches.set(build.initialOptions, { afterLoad, laterPlugins });
  for (const plugin of laterPlugins) watchPlugin(plugin);
}

/** One object of options may serve a traced build, and then one that is not. */
export function forgetEarlierBuild(build: PluginBuild): void {
  watches.delete(build.initialOptions);
}

function watchPlugin(plugin: Plugin): void {
  if (watchedPlugins.has(plugin)) return;
  watchedPlugins.add(plugin);
  const { setup } = plugin;
  plugin.setup = async (build) => {
    const watch = watches.get(build.initialOptions);
    if (!watch?.laterPlugins.includes(plugin)) return setup(build);
    await setup(passingOnLoads(build, watch.afterLoad));
    if (plugin === watch.laterPlugins.at(-1)) loadTheRest(build, watch.afterLoad);
  };
}

function passingOnLoads(build: PluginBuild, afterLoad: AfterLoad): PluginBuild {
  const onLoad: PluginBuild['onLoad'] = (filter, load) =>
    build.onLoad(filter, async (args) => {
      const loaded = await load(args);
      if (loaded?.contents === undefined) return loaded;
      return (await afterLoad(args, loaded)) ?? loaded;
    });
  return { ...build, onLoad };
}

function loadTheRest(build: PluginBuild, afterLoad: AfterLoad): void {
  build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, (args) => afterLoad(args, undefined));
}
