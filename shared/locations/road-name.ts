const ROAD_NUMBER = /^(\p{L}{0,4})[\s.\-‐–]*0*(\d+)\s*(\p{L}?|\(M\))$/iu;

/** One spelling for a road's number: "A-7", "a 7" and "A007" are all "A7". A name stays as it is. */
export function plainRoad(road: string): string {
  const [, letters, number, suffix = ''] = ROAD_NUMBER.exec(road.trim()) ?? [];
  if (letters === undefined) return road;
  return letters.toUpperCase() + number + (suffix.length > 1 ? suffix.toUpperCase() : suffix.toLowerCase());
}
