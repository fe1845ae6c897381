/** Whether one release of ClickHouse is later than another. Only the year and the month count: 26.7.3 is not after 26.7. */
export function isLaterRelease(version: string, than: string): boolean {
  const rank = (text: string): number => {
    const [, year, month = 0] = /^v?(\d+)(?:\.(\d+))?/i.exec(text.trim()) ?? []
    return Number(year) * 1000 + Number(month)
  }
  return rank(version) > rank(than)
}
