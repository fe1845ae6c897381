import * as z from 'zod'

export const TargetName = z.enum(['markdown', 'docusaurus', 'mintlify', 'mkdocs', 'html'])
export type TargetName = z.infer<typeof TargetName>

const globs = (what: string) => z.array(z.string().min(1)).default([]).describe(`${what}, or globs of them.`)

const Filter = z.strictObject({
  kinds: globs('Kinds of entity, such as table-function'),
  categories: globs('Categories of function, such as Arrays'),
  names: globs('Names of entities'),
})
export type Filter = z.infer<typeof Filter>

const Category = z.strictObject({
  page: z
    .string()
    .regex(/^\w[\w-]*$/, 'a page is named with letters, digits, hyphens and underscores')
    .optional()
    .describe('The name of its page under sql-reference/functions/.'),
  title: z.string().min(1).optional().describe('The title of its page.'),
})

const PathPattern = z
  .string()
  .regex(
    /^(?:\/?(?:[\w-]|\{\w*\})+(?![^/]))+\/?$/,
    'a path is inside the site and has no extension, such as reference/formats/{name}',
  )

export const BuildConfig = z.strictObject({
  target: TargetName.default('markdown').describe('The kind of site to write pages for.'),
  out: z.string().min(1).default('site').describe('The output folder.'),
  regions: z.boolean().default(false).describe('Only fill the marked regions of the pages that the output folder has.'),
  locale: z
    .string()
    .regex(/^[a-z]{2,3}([-_][A-Za-z0-9]+)*$/, 'a locale is a language code, such as ru or pt-BR')
    .default('en')
    .describe('The language of the labels, and the folder of content/ that holds translations.'),
  product: z.string().min(1).default('ClickHouse').describe('The name that the pages give the product.'),
  baseUrl: z
    .url({ protocol: /^https?$/, error: 'this must be a URL, such as https://example.com/docs' })
    .default('https://clickhouse.com/docs')
    .describe('Where links to pages that chdoc does not generate go.'),
  math: z
    .boolean()
    .optional()
    .describe(
      'The site typesets formulas. If not, they are shown as code. True, except in a Docusaurus site without remark-math.',
    ),
  internal: z.boolean().default(false).describe('Publish internal functions too.'),
  include: Filter.prefault({}).describe('Publish only these.'),
  exclude: Filter.prefault({}).describe('Leave these out.'),
  paths: z
    .record(z.string(), PathPattern)
    .default({})
    .describe('Where each kind of page goes, such as format: formats/{name}.'),
  prefixes: z
    .array(z.string().min(1))
    .default([])
    .describe('The prefixes that get a page where a path has {prefix}. By default, every first word.'),
  categories: z.record(z.string(), Category).default({}).describe('The page and title of a category of functions.'),
})
export type BuildConfig = z.infer<typeof BuildConfig>
