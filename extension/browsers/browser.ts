/** All that differs between the browsers. */
import type { PageScripts } from '../../trace/source/loader.ts';
import type { SiteRecord } from '../../trace/store/records.ts';
import type { Command } from '../../trace/wire/protocol.ts';
import type { Link } from '../../trace/wire/recording.ts';
import type { Request } from '../port-messages.ts';

/** A content script's port, or what stands for it. */
export interface DocumentPort {
  readonly name: string;
  readonly sender: chrome.runtime.MessageSender;
  /** Does nothing once the port has closed. */
  post(message: unknown): void;
  /** Closes it without a call to `onClose`. */
  disconnect(): void;
  onMessage(listener: (message: unknown) => void): void;
  onClose(listener: () => void): void;
}

/** One document of the tab. An empty target is all of them. */
export interface Target {
  frameId?: number;
  documentId?: string;
}

/** How a site's script is registered. A site is as near to one origin as the browser can tell them apart. */
export interface SiteAccess {
  siteOf(url: URL): string;
  patternOf(site: string): string;
  /** Completes "The button …", before the reload. */
  describeSwitch(site: string): string;
  has(site: string): Promise<boolean>;
  /** Call it from a click. Rejects with why there is no access. */
  request(site: string): Promise<void>;
  /** `others` are the sites that are still traced. */
  release(site: string, others: readonly string[]): Promise<void>;
  registered(): Promise<string[]>;
  register(script: chrome.scripting.RegisteredContentScript): Promise<void>;
  unregister(site: string): Promise<void>;
}

export interface Browser {
  /** Hands over each port that the inspected tab opens. Returns a function that stops. */
  acceptPorts(accept: (port: DocumentPort) => void): () => void;
  /** Rejects if nobody answers. */
  sendToTab(request: Request, target: Target): Promise<unknown>;
  /**
   * Whether a document stands at a breakpoint. Call it on each heartbeat. It also gets the link what a halted
   * document holds, such as the publish under way.
   */
  isHalted(sender: chrome.runtime.MessageSender, link: Link, start: Command): boolean;
  onThemeChanged(listener: (name: string) => void): void;
  readonly scripts: PageScripts;
  readonly openSite: (site: SiteRecord) => Promise<boolean>;
  readonly sites: SiteAccess;
  /** Where the user gives an extension access to a site. */
  readonly settingsPage: string;
}
