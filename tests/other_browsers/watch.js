// Keeps the page's script errors from its first line on, and the files that it hands to the browser.
(() => {
  const watched = (window.watched = { errors: [], files: [] });
  addEventListener("error", (event) => watched.errors.push(`${event.message} at ${event.filename}:${event.lineno}`));
  addEventListener("unhandledrejection", (event) => watched.errors.push(String(event.reason)));

  // WebKit's test browser would ask where to save in a dialogue, which no driver can answer.
  const { click } = HTMLAnchorElement.prototype;
  HTMLAnchorElement.prototype.click = async function () {
    if (!this.download) return click.call(this);
    watched.files.push({ name: this.download, text: await (await fetch(this.href)).text() });
  };
})();
