/** How to find a library's emitter in any file, by names that survive minifying. The runtime's adapters confirm it. */
export interface Library {
  /** Excluding one of these leaves every copy of the emitter untraced. */
  readonly packages: readonly string[];
  /** Text that every copy has, and few other files. */
  readonly mark: string;
  /** A method of the object to trace: a prototype, the library's root, or what a factory returns. */
  readonly method: string;
  /** Matches the text that begins with that method's name. */
  readonly body: RegExp;
  /** It has no adapter of its own, and is traced by the names of its methods. */
  readonly hasUsualMethods?: boolean;
}
