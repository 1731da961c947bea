import type { WebpackConfig } from '../bundlers/webpack-rules.ts';

/** The part of a Next.js configuration that the plugin reads or changes. */
export interface NextConfig {
  readonly webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig) | null;
  readonly turbopack?: {
    readonly rules?: Record<string, unknown>;
    /** Only in Next.js 15. */
    readonly conditions?: object;
    readonly resolveAlias?: object;
  };
  readonly transpilePackages?: readonly string[];
  readonly serverExternalPackages?: readonly string[];
  readonly compiler?: { readonly runAfterProductionCompile?: (metadata: unknown) => unknown };
  readonly reactCompiler?: ReactCompilerOptions;
  readonly experimental?: {
    readonly reactCompiler?: ReactCompilerOptions;
    readonly turbopackRustReactCompiler?: boolean;
    readonly turbopackUseBuiltinBabel?: boolean;
  };
}

export interface WebpackContext {
  readonly isServer: boolean;
}

type ReactCompilerOptions = boolean | { readonly compilationMode?: string };
