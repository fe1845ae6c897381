// Time zones that an author may have recorded a result in: one for each set of offsets in wide use, the likeliest first.

const words = (area: string, names: string): string[] => names.split(' ').map((name) => `${area}/${name}`)

/** A result that is the same in these two and in UTC depends on no zone. */
export const FARTHEST_ZONES = ['Pacific/Kiritimati', 'Pacific/Pago_Pago']

/** A result may itself name the zone. */
export const ZONE_NAME = /\b(?:Africa|America|Asia|Australia|Europe|Pacific)\/\w+/g

export const ZONES = [
  ...words('Europe', 'Moscow Berlin London Istanbul Helsinki Minsk'),
  ...words('America', 'New_York Los_Angeles Chicago Denver Phoenix Sao_Paulo Halifax St_Johns Mexico_City Bogota'),
  ...words('America', 'Argentina/Buenos_Aires Santiago Caracas Anchorage'),
  ...words('Asia', 'Shanghai Tokyo Kolkata Dubai Tehran Jerusalem Riyadh Karachi Yekaterinburg Kathmandu Dhaka'),
  ...words('Asia', 'Bangkok Novosibirsk Vladivostok'),
  ...words('Australia', 'Sydney Brisbane Adelaide'),
  ...words('Africa', 'Lagos Johannesburg'),
  ...words('Pacific', 'Auckland Honolulu'),
]
