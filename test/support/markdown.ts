const LINK = /\]\(([^)\s]+)|^\s*\[[^\]]+\]:\s*(\S+)|\b(?:src|href)=["']([^"']+)/gm;
const withoutCode = (text: string) => text.replace(/```[^]*?```|`[^`\n]*`/g, '');
export const linksIn = (text: string) =>
  [...withoutCode(text).matchAll(LINK)].map(([, ...forms]) => forms.find(Boolean));
