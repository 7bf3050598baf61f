import { useSyncExternalStore } from "react";

export interface Stored {
  /** Null on the server, and until it is set. */
  use(): string | null;
  set(value: string | null): void;
}

/** A choice that stays in this browser. Where storage is blocked, it lasts for the page. */
export function stored(key: string): Stored {
  const listeners = new Set<() => void>();
  let unstored: string | null = null;
  function subscribe(listener: () => void): () => void {
    listeners.add(listener);
    addEventListener("storage", listener);
    return () => {
      listeners.delete(listener);
      removeEventListener("storage", listener);
    };
  }
  function read(): string | null {
    try {
      return unstored ?? localStorage.getItem(key);
    } catch {
      return null;
    }
  }
  return {
    use: function useStored() {
      return useSyncExternalStore(subscribe, read, () => null);
    },
    set(value) {
      unstored = null;
      try {
        if (value === null) localStorage.removeItem(key);
        else localStorage.setItem(key, value);
      } catch {
        unstored = value;
      }
      listeners.forEach((listener) => listener());
    },
  };
}
