// With no font installed, Chromium gives up on one that is still loading when text is first set. One made from bytes is ready at once.
for (const rule of document.currentScript.previousElementSibling.sheet.cssRules) {
  if (rule instanceof CSSFontFaceRule) {
    const encoded = rule.style.getPropertyValue("src").match(/base64,([^")]+)/)[1];
    const bytes = Uint8Array.from(atob(encoded), letter => letter.charCodeAt(0));
    document.fonts.add(new FontFace("Report", bytes, { weight: rule.style.fontWeight }));
  }
}
