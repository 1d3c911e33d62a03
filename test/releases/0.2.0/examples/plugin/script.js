/* global DOKU_BASE, wikiwire */
new wikiwire.WikiClient({ url: DOKU_BASE }).call('wiki.getJsInfo').then((JSINFO) => {
  document.body.dataset.greeting = JSINFO.plugin_office.greeting;
}, console.debug);
