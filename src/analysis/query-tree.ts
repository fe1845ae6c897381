// Reads the output of EXPLAIN QUERY TREE, in which the engine has resolved every name.

export interface TreeNode {
  /** QUERY, FUNCTION, COLUMN and so on for a node. PROJECTION, WHERE and so on for a part of one. */
  kind: string
  text: string
  children: TreeNode[]
}

/** Each line is a node, indented under its parent. */
export function parseQueryTree(lines: readonly string[]): TreeNode | undefined {
  const root: TreeNode = { kind: '', text: '', children: [] }
  const open = [{ indent: -1, node: root }]
  for (const line of lines) {
    const text = line.trimStart()
    const indent = line.length - text.length
    const node = { kind: /^[A-Z_]+(?: [A-Z]+\b)*/.exec(text)?.[0] ?? '', text, children: [] }
    while ((open.at(-1)?.indent ?? -1) >= indent) open.pop()
    open.at(-1)?.node.children.push(node)
    open.push({ indent, node })
  }
  return root.children[0]
}

export function partOf(node: TreeNode | undefined, kind: string): TreeNode | undefined {
  return node?.children.find((child) => child.kind === kind)
}

/** The nodes in the list under one part of a node, such as its ARGUMENTS. */
export function listOf(node: TreeNode | undefined, kind: string): TreeNode[] {
  return partOf(partOf(node, kind), 'LIST')?.children ?? []
}

/** The value in `name: value` on a node's line. */
export function fieldOf({ text }: TreeNode, name: string): string {
  return new RegExp(` ${name}: (.*?)(?:, [a-z_]+: |$)`).exec(text)?.[1] ?? ''
}

export function descendantsOf(node: TreeNode, found: TreeNode[] = []): TreeNode[] {
  found.push(node)
  for (const child of node.children) descendantsOf(child, found)
  return found
}
