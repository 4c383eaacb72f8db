import { useEffect } from "preact/hooks";

/** Keeps the screen on where the browser allows. It lets go whenever the page is hidden, so ask again on return. */
export function useStayAwake(): void {
  useEffect(() => {
    const ask = () => {
      if (document.visibilityState === "visible") navigator.wakeLock?.request("screen").catch(() => {});
    };
    ask();
    document.addEventListener("visibilitychange", ask);
    return () => document.removeEventListener("visibilitychange", ask);
  }, []);
}
