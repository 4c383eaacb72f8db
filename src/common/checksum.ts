/** Tells files apart as they stream by. It is not `crypto.subtle`, which pages on plain http lack, and guards no secret. */
export class Checksum {
  private low = 0x811c9dc5;
  private high = 0x9e3779b9;
  private length = 0;

  add(bytes: Uint8Array): this {
    let { low, high } = this;
    for (const byte of bytes) {
      low = Math.imul(low ^ byte, 0x01000193);
      high = Math.imul(high ^ (high >>> 15) ^ byte, 0x85ebca6b);
    }
    Object.assign(this, { low, high, length: this.length + bytes.length });
    return this;
  }

  toString(): string {
    return [this.length, this.low >>> 0, this.high >>> 0].map((part) => part.toString(36)).join("-");
  }
}
