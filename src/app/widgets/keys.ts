import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { fromEvent } from 'rxjs';

export const APPLE = /Mac|iP(hone|ad)/.test(navigator.platform);

const ARROWS: Record<string, string> = { ArrowUp: '↑', ArrowDown: '↓' };

/** A ProseMirror key name such as `Mod-Shift-z`, as this platform writes it. */
export function keyLabel(name: string): string {
  const words: Record<string, string> = APPLE ? { Mod: '⌘', Alt: '⌥', Shift: '⇧' } : { Mod: 'Ctrl' };
  const parts = name
    .split(/-(?!$)/)
    .map((part) => words[part] ?? ARROWS[part] ?? (part.length === 1 ? part.toUpperCase() : part));
  return parts.join(APPLE ? '' : '+');
}

export function hasMod(event: KeyboardEvent | MouseEvent): boolean {
  return APPLE ? event.metaKey : event.ctrlKey;
}

/**
 * Acts on Ctrl or ⌘ with a key, anywhere, for as long as the calling component lives. A host listener would cost a
 * change detection for every key that is typed.
 */
export function onShortcut(key: string, act: () => void): void {
  fromEvent<KeyboardEvent>(document, 'keydown')
    .pipe(takeUntilDestroyed())
    .subscribe((event) => {
      if (!hasMod(event) || event.shiftKey || event.altKey || event.key.toLowerCase() !== key) return;
      event.preventDefault();
      act();
    });
}
