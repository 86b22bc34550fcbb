/** Waits for a condition, and gives its value. The test's own time limit ends a wait that never does. */
export async function until(condition) {
  const deadline = performance.now() + 50_000;
  for (let pause = 2; ; pause = Math.min(1.3 * pause, 50)) {
    const value = await condition();
    if (value) return value;
    if (performance.now() > deadline) throw new Error(`Never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
