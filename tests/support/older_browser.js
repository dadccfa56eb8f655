// Takes from Chromium what came after Chrome 96 and Safari 16.4.
(() => {
  const iterator = Iterator.prototype;
  const remove = (owner, names) => names.split(" ").forEach((name) => delete owner[name]);
  remove(iterator, "map filter flatMap forEach some every find reduce toArray take drop");
  remove(window, "Iterator structuredClone");
  remove(Array.prototype, "toSorted toReversed toSpliced with findLast findLastIndex");
  remove(Set.prototype, "union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom");
  remove(String.prototype, "toWellFormed isWellFormed");
  remove(Promise, "withResolvers try");
  remove(Object, "groupBy");
  remove(Map, "groupBy");
  remove(Array, "fromAsync");
  remove(URL, "parse canParse");
  remove(AbortSignal, "timeout any");
  remove(RegExp, "escape");
  const refuse = ([, flags]) => {
    if (String(flags ?? "").includes("v")) throw new SyntaxError("Invalid flags");
  };
  window.RegExp = new Proxy(RegExp, {
    apply: (Native, self, given) => (refuse(given), Native(...given)),
    construct: (Native, given, Made) => (refuse(given), Reflect.construct(Native, given, Made)),
  });
})();
