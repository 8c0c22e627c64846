/** The build puts a page's text in its place. */
declare module '*.md' {
  const text: string;
  export default text;
}
