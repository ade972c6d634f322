import { Random } from "../linalg/random.ts";
import type { Dataset } from "./dataset.ts";
import { openFiles } from "./files.ts";

// The built-in table: made-up customers of a shop. Links and saved runs name it, so its rows must never change.

const CUSTOMERS = 1200;
const REGIONS = ["north", "east", "south", "west"];
/** Typical spend a month, visits a month and age, the share of purchases at a discount, and of customers who buy online. */
const SEGMENTS = [
  { share: 0.38, spend: 70, visits: 2, age: 27, discount: 0.15, online: 0.9 },
  { share: 0.29, spend: 150, visits: 9, age: 43, discount: 0.6, online: 0.1 },
  { share: 0.21, spend: 210, visits: 5, age: 67, discount: 0.2, online: 0.08 },
  { share: 0.12, spend: 620, visits: 13, age: 46, discount: 0.08, online: 0.85 },
];

/** The table as CSV, and the segment that each row was drawn from, which the table does not tell. */
export function makeCustomers(): { csv: string; segments: number[] } {
  const random = new Random(0);
  const near = (typical: number, spread: number) => typical * Math.exp(spread * random.normal());
  const lines = ["customer_id,spend,visits,age,discount_share,channel,region"];
  const segments: number[] = [];
  for (let row = 0; row < CUSTOMERS; row++) {
    let left = random.uniform();
    segments.push(
      Math.max(
        0,
        SEGMENTS.findIndex(({ share }) => (left -= share) < 0),
      ),
    );
    const { spend, visits, age, discount, online } = SEGMENTS[segments[row]];
    const cells = [
      `C${1001 + row}`,
      near(spend, 0.22).toFixed(2),
      near(visits, 0.2).toFixed(1),
      Math.max(18, Math.round(near(age, 0.11))),
      Math.min(1, near(discount, 0.22)).toFixed(2),
      random.uniform() < online ? "online" : "shop",
      REGIONS[random.below(REGIONS.length)],
    ];
    lines.push(cells.join(","));
  }
  return { csv: `${lines.join("\n")}\n`, segments };
}

/** It is read as any user's file would be. */
export async function openCustomers(): Promise<Dataset> {
  return (await openFiles({ files: [new File([makeCustomers().csv], "customers.csv")] })).dataset;
}
