const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const CLOCK =
  /(?:^|[T\s])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?\s*(?:Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?$/;
const YEAR_LAST = /^(\d\d?)[-/. ](\d\d?|[a-z]{3,9})[-/. ](\d{4}|\d\d)$/i;
const MONTH_NAMED = /^([a-z]{3,9})\.? (\d\d?), (\d{4})$/i;

/**
 * A date, a time of day or both as milliseconds since 1970, else NaN. A time with no zone is taken as UTC, so that
 * every machine reads it alike. `dayFirst` settles 03/04/2024.
 */
export function parseTime(text: string, dayFirst: boolean): number {
  const clock = CLOCK.exec(text);
  const date = text.slice(0, clock?.index).replace(/,$/, "").trim();
  const day = date === "" && clock ? 0 : parseDate(date, dayFirst);
  if (!clock) return day;
  const [, hour, minute, second = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] = clock;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return day + 1000 * (60 * (60 * hours + Number(minute) - zone) + Number(second.replace(",", ".")));
}

function parseDate(text: string, dayFirst: boolean): number {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return utc(iso[1], iso[2], iso[3] ?? "1");
  const named = MONTH_NAMED.exec(text);
  if (named) return utc(named[3], named[1], named[2]);
  const [, a, b, year] = YEAR_LAST.exec(text) ?? [];
  if (!year) return NaN;
  return dayFirst || /^\D/.test(b) ? utc(year, b, a) : utc(year, a, b);
}

function utc(year: string, monthText: string, day: string): number {
  const month = Number(monthText) || MONTHS.indexOf(monthText.slice(0, 3).toLowerCase()) + 1;
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const real = month >= 1 && month <= 12 && Number(day) >= 1 && Number(day) <= 31;
  return real ? Date.UTC(century + Number(year), month - 1, Number(day)) : NaN;
}

/** Whether dates start with the day: the reading that fits more of them, or else the custom of their punctuation. */
export function startsWithDay(texts: readonly string[]): boolean {
  const [byDay, byMonth] = [true, false].map(
    (dayFirst) => texts.filter((text) => !Number.isNaN(parseTime(text, dayFirst))).length,
  );
  return byDay === byMonth ? !texts[0]?.includes("/") : byDay > byMonth;
}
