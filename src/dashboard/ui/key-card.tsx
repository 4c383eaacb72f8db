import { type ComponentChildren, render } from "preact";
import { encode } from "uqr";
import { isLoopback } from "../../common/loopback.ts";

interface Card {
  name: string;
  link: string;
}

/** A sign-in link as a QR code, with whatever else its device needs. */
export function KeyCard({ name, link, children }: Card & { children: ComponentChildren }) {
  return (
    <div class="hand-over">
      <QrCode text={link} />
      <div class="stack">
        {children}
        <div>
          <button type="button" onClick={() => printCard({ name, link })}>
            Print as a card
          </button>
        </div>
        <LoopbackHint />
      </div>
    </div>
  );
}

export function LoopbackHint() {
  if (!isLoopback(location.hostname)) return null;
  return (
    <p class="muted">
      This address works on this computer only. For another device, open this page at the hub’s network address.
    </p>
  );
}

/** While the card is in the page, the style sheet prints nothing else. */
function printCard({ name, link }: Card): void {
  document.querySelector(".key-card")?.remove();
  const card = Object.assign(document.createElement("div"), { className: "key-card" });
  render(
    <>
      <QrCode text={link} />
      <div class="stack">
        <h2 dir="auto">{name}</h2>
        <p>Scan this to sign in. Anyone who has this card can do the same, so keep it safe.</p>
        <small>{link}</small>
      </div>
    </>,
    card,
  );
  document.body.append(card);
  addEventListener("afterprint", () => card.remove(), { once: true });
  print();
}

function QrCode({ text }: { text: string }) {
  const { size, data } = encode(text, { border: 4, ecc: "M" });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code of the sign-in link">
      <path d={squares.join("")} />
    </svg>
  );
}
