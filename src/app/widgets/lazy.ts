/** Loads something at its first use, and again after a failure. */
export function lazy<T>(load: () => Promise<T>): { (): Promise<T>; loaded?: T } {
  let loading: Promise<T> | null = null;
  const get: { (): Promise<T>; loaded?: T } = () =>
    (loading ??= load().then(
      (value) => (get.loaded = value),
      (error: unknown) => {
        loading = null;
        throw error;
      },
    ));
  return get;
}
