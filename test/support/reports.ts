// Invented reports in each sender's shape. The nth of a series is n minutes in, and seven more have entered and two left.

const time = (n) => new Date(Date.UTC(2025, 5, 1, 17, n)).toISOString();
const totalIn = (n) => 900 + 7 * n;
const totalOut = (n) => 850 + 2 * n;

export const thingsStack = (decoded_payload, n = 0) => ({
  end_device_ids: { device_id: "foyer-east" },
  received_at: time(n),
  uplink_message: { f_cnt: n, decoded_payload },
});

export const chirpStack = (object, n = 0) => ({
  deduplicationId: `up-${n}`,
  time: time(n),
  deviceInfo: { devEui: "70b3d500000000aa" },
  object,
});

export const hikvision = (method, entered, exited, n = 0) => `<?xml version="1.0" encoding="UTF-8"?>
<EventNotificationAlert xmlns="http://www.hikvision.com/ver20/XMLSchema">
  <macAddress>02:aa:bb:cc:dd:ee</macAddress><channelID>2</channelID>
  <dateTime>${time(n).slice(0, 19)}</dateTime><eventType>PeopleCounting</eventType>
  <childCounting><enter>3</enter><exit>1</exit></childCounting>
  <peopleCounting><statisticalMethods>${method}</statisticalMethods><enter>${entered}</enter><exit>${exited}</exit></peopleCounting>
</EventNotificationAlert>`;

const milesight = (n, sections) => ({
  device_info: { device_sn: "6757A" },
  time_info: { end_time: time(n) },
  ...sections,
});
const xovis = (n, counts) => ({
  logics_data: { logics: [{ id: 1000, records: [{ to: Date.parse(time(n)), counts }] }] },
});

export const REPORTS = {
  "Milesight totals": (n = 0) =>
    milesight(n, {
      line_periodic_data: [{ line: 2, in: 7, out: 2 }],
      line_total_data: [{ line: 2, in_counted: totalIn(n), out_counted: totalOut(n), capacity_counted: 50 }],
    }),
  "Milesight VS125 flows": (n = 0) =>
    milesight(n, { line_periodic_data: [{ line: 1, total: { in: 7, out: 2 }, children: { in: 1 } }] }),
  "Milesight VS121-P": (n = 0) => ({
    device_sn: "6614B",
    time: `2025/06/01 17:0${n}:00`,
    current_total: 5 * n,
    occupancy: [1, 0],
  }),
  "The Things Stack": (n = 0) => thingsStack({ line_3_period_in: 7, line_3_period_out: 2, battery: 90 }, n),
  ChirpStack: (n = 0) => chirpStack({ total_in: totalIn(n), total_out: totalOut(n), period_in: 7 }, n),
  AXIS: (n = 0) => ({
    apiName: "Axis Retail Data",
    sensor: { serial: "accc8e01" },
    data: {
      measurements: [
        {
          kind: "people-counts",
          utcTo: time(n),
          items: [
            { direction: "out", count: 2 },
            { direction: "in", count: 7, adults: 6 },
          ],
        },
      ],
    },
  }),
  "Xovis flows": (n = 0) =>
    xovis(n, [
      { name: "fw", value: 7 },
      { name: "bw", value: 2 },
    ]),
  "Xovis balance": (n = 0) => xovis(n, [{ name: "balance", value: 5 * n }]),
  "Hikvision totals": (n = 0) => hikvision("realTime", totalIn(n), totalOut(n), n),
  "Hikvision flows in multipart": (n = 0) =>
    `--edge\r\nContent-Type: application/xml\r\n\r\n${hikvision("timeRange", 7, 2, n)}\r\n--edge\r\nContent-Type: image/jpeg\r\n\r\nJFIF\r\n--edge--\r\n`,
  Terabee: (n = 0) => ({
    device_id: "b827eb",
    count_in: totalIn(n),
    count_out: totalOut(n),
    timestamp: `${Date.parse(time(n)) / 1000}`,
    password: "hunter2",
  }),
  VergeSense: (n = 0) => ({ event_type: "space_report", space_id: 412, person_count: 5 * n, timestamp: time(n) }),
  CloudEvents: (n = 0) => ({
    specversion: "1.0",
    type: "crossed",
    source: "/doors/west",
    id: `c${n}`,
    time: time(n),
    data: { in: 7, out: 2 },
  }),
};
