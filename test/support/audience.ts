export const clientIds = async (hub) => (await hub.get("clients")).clients.map(({ id }) => id);

/** Makes the hub send every socket about 60 KB. */
export const sendBulk = (hub) => hub.create("notices", { text: "bulk", data: "x".repeat(60_000) });
