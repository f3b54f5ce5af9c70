// The playground's page, used as a person would.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { browser, isInSight, onOneSite, playground, sees, texts } from "./playground.mjs";
import { DIST, EGGC, project, serveFolder } from "./support.mjs";

async function pointAt(page, pane, text, index = 0) {
  const box = await page.locator(pane).getByText(text, { exact: true }).nth(index).boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
}

playground("typing compiles, indents and matches brackets", "", async (page) => {
  await page.keyboard.type("do(define(f, fun(n,\n*(n, 2))),\nprint(f(21)))");
  assert.equal(
    await page.inputValue("#source"),
    "do(define(f, fun(n,\n  *(n, 2))),\n   print(f(21)))",
  );
  await sees(page, "#js", "console.log(f(21));");
  assert.equal(await texts(page, "#egg .matched"), "()");
  assert.equal(
    await page
      .locator("#egg > :nth-child(2)")
      .getAttribute("class")
      .then((names) => names.includes("matched")),
    true,
  );
  assert.equal(await texts(page, "#egg .keyword"), "dodefinefun");
  assert.equal(await texts(page, "#js .keyword"), "functionreturn");
});

playground(
  "pointing at either side lights up the other",
  'do(print("😀"), define(a-b, 2), print(+(*(a-b, 3), 4)))',
  async (page) => {
    await pointAt(page, "#egg", "*");
    assert.deepEqual(
      [await texts(page, "#egg .linked"), await texts(page, "#js .linked")],
      ["*(a-b, 3)", "aB * 3"],
    );
    await pointAt(page, "#js", "+");
    assert.equal(await texts(page, "#egg .linked"), "+(*(a-b, 3), 4)");
    await pointAt(page, "#js", "aB", 1);
    assert.deepEqual(
      [await texts(page, "#egg .linked"), await texts(page, "#js .linked")],
      ["a-b", "aB"],
    );
  },
);

playground(
  "a name says what it resolved to",
  "do(define(x, 1), fun(c, do(print(x), if(c, define(x, 2), 0), x)))",
  async (page) => {
    for (const [word, index, kind] of [
      ["print", 0, "builtin"],
      ["c", 1, "local"],
      ["x", 1, "captured"],
      ["x", 3, "decided at run time"],
    ]) {
      await pointAt(page, "#egg", word, index);
      assert.equal(await page.textContent("#note strong"), kind);
    }
  },
);

playground("a diagnostic shows at its place", "do(print(1),\n   pritn(2))", async (page) => {
  await sees(page, "#problems", "did you mean print?");
  assert.equal(await texts(page, "#egg .warning"), "pritn");
  await page.click("#problems button");
  await page.keyboard.type("1 ");
  await sees(page, "#problems", "2:6 error");
  assert.equal(await texts(page, "#egg .error"), "pritn");
  assert.ok(await page.isDisabled("#download"));
});

playground(
  "Run shows both outputs, both times and the verdict",
  'do(print(array("<b>", +)), oops)',
  async (page) => {
    await page.click("#run");
    await sees(page, "#verdict", "agree");
    for (const pane of ["#compiled", "#interpreted"]) {
      assert.match(
        await page.textContent(`${pane} pre`),
        /^\[ '<b>', \[Function\] \]\n(error: )?ReferenceError: Undefined binding: oops/,
      );
      assert.match(await page.textContent(`${pane} .time`), /^\d+\.\d ms$/);
    }
  },
);

playground(
  "runs that differ are told apart",
  'print(element(element(array(), "constructor"), "constructor")("return Math.random()")())',
  async (page) => {
    await page.keyboard.press("Control+Enter");
    await sees(page, "#verdict", "differ");
  },
);

const FAILING = `do(define(add-one, fun(n, +(n, 1))),
   define(use, fun(f, f(1, 2))),
   use(add-one))`;

playground(
  "an error is told as the command tells it, and a click goes there",
  FAILING,
  async (page) => {
    await page.click("#run");
    await sees(page, "#verdict", "agree");
    const { folder, write } = project({});
    write("playground.egg", FAILING);
    const { stderr } = spawnSync(EGGC, ["run", "playground.egg"], {
      cwd: folder,
      encoding: "utf8",
    });
    const lines = await page.locator("#compiled .thrown > *").allTextContents();
    assert.equal(`${lines.join("\n")}\n`, stderr);
    assert.match(stderr, /takes 1 and was given 2\n +at use /);
    assert.equal(await texts(page, "#egg .error"), "f");

    const caret = () => page.evaluate(() => document.querySelector("#source").selectionStart);
    await page.click("#compiled .thrown > :first-child");
    assert.equal(await caret(), FAILING.indexOf("f(1, 2)"));
    await page.click("#compiled .thrown > :last-child");
    assert.equal(await caret(), FAILING.indexOf("use(add-one)"));
  },
);

playground(
  "pointing at a guard says why it is there",
  "do(define(f, if(print(0), fun(n, n), false)),\n   f(1, 2))",
  async (page) => {
    for (const [word, reason] of [
      ["!==", /Line 1: print\(0\) is never false/],
      ["arguments", /line 2 may call this with 2 arguments/],
      ["TypeError", /line 2 may call this with 2 arguments/],
      ["$callable", /Line 2: .* may be false from line 1/],
    ]) {
      await pointAt(page, "#js", word);
      assert.match(await page.textContent("#note"), reason);
    }
  },
);

playground("every name in the opening example lights something", undefined, async (page) => {
  const words = page.locator("#egg .word, #egg .builtin, #egg .number");
  assert.ok((await words.count()) > 20);
  for (const word of await words.all()) {
    const { x, y, width, height } = await word.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    assert.notEqual(await texts(page, "#js .linked"), "", await word.textContent());
  }
  await pointAt(page, "#egg", "n", 2);
  assert.equal(await texts(page, "#js .linked"), "n");
});

playground("only the engine's own error is an overflow", "recursion(3)", async (page) => {
  await page.click("#run");
  await sees(page, "#verdict", "agree");
  await page.fill("#source", "do(define(f, fun(+(1, f()))), f())");
  await page.click("#run");
  await sees(page, "#verdict", "Inconclusive: the stack overflowed");
});

playground(
  "output is compared past the part that is shown",
  `do(define(i, 0), while(<(i, 30000), print(define(i, +(i, 1)))),
      print(element(element(array(), "constructor"), "constructor")("return Math.random()")()))`,
  async (page) => {
    await page.click("#run");
    await sees(page, "#verdict", "differ");
  },
);

playground(
  "Stop ends a flood, and the page lives on",
  'while(true, print("egg"))',
  async (page) => {
    await page.click("#run");
    await sees(page, "#compiled", "more output is not shown");
    await page.click("#stop");
    assert.equal(await texts(page, ".time"), "stoppedstopped");
    await page.fill("#source", "print(5)");
    await page.click("#run");
    await sees(page, "#verdict", "agree");
    assert.equal(await page.textContent("#compiled pre"), "5\n");
  },
);

playground("the keyboard leaves the editor and reaches the tree", 'f(1, "s")', async (page) => {
  for (const key of ["Escape", "Tab", "Tab", "ArrowRight"]) await page.keyboard.press(key);
  assert.deepEqual(await page.locator("#tree li").allTextContents(), [
    "foperator: word",
    "1value",
    '"s"value',
  ]);
});

playground("an example stays across a reload, and downloads", undefined, async (page) => {
  await page.selectOption("#examples", "hanoi");
  await sees(page, "#js", "makeCounter");
  await page.reload();
  await sees(page, "#js", "makeCounter");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.equal(
    readFileSync(await download.path(), "utf8"),
    readFileSync(new URL("../../fixtures/examples/hanoi.js", import.meta.url), "utf8"),
  );
});

playground("a narrow window needs no sideways scrolling", undefined, async (page) => {
  await page.setViewportSize({ width: 360, height: 700 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

playground(
  "a shared program waits for Run, and leaves the saved one alone",
  'print("é😀 #%")',
  async (page) => {
    await page.click("#share");
    await sees(page, "#notice", "copied");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    assert.equal(new URL(link).hash, "#program=cHJpbnQoIsOp8J-YgCAjJSIp");

    // Saved as the first release saves it.
    const saved = JSON.stringify({ text: "+(40, 2)" });
    await page.evaluate((saved) => localStorage.setItem("eggc:program", saved), saved);
    await page.goto("about:blank");
    await page.goto(link);
    await sees(page, "#js", "é😀 #%");
    await sees(page, "#notice", "came from a link");
    assert.equal(await texts(page, ".time, .output pre"), "");

    await page.fill("#source", "print(7)");
    await page.waitForURL((url) => url.href !== link);
    await page.reload();
    await sees(page, "#js", "log(7)");
    assert.equal(await page.evaluate(() => localStorage.getItem("eggc:program")), saved);
    await page.click("#leave");
    await sees(page, "#js", "40 + 2");

    await page.goto(link);
    await sees(page, "#js", "é😀 #%");
    await page.goto(`${link}%%%`);
    await sees(page, "#notice", "damaged");
    await sees(page, "#js", "40 + 2");
  },
);

playground("a program past a limit is told so", "f(".repeat(5001), async (page) => {
  await sees(page, "#problems", "nesting limit");
  await page.fill("#source", "print(8)");
  await sees(page, "#js", "log(8)");
});

playground(
  "Optimize shows what -O makes",
  "do(define(f, fun(n, *(n, 2))), print(f(4)))",
  async (page) => {
    await sees(page, "#js", "function f(n)");
    await page.check("#optimize");
    await sees(page, "#js", "console.log(4 * 2)");
  },
);

playground(
  "Extras stays across a reload, and goes with a link",
  "print(%(7, floor(*(random(), 9))))",
  async (page) => {
    await sees(page, "#problems", "eggc/extras");
    await page.check("#extras");
    await sees(page, "#js", "7 % Math.floor(Math.random() * 9)");
    await page.reload();
    await sees(page, "#js", "7 % Math.floor");
    await page.click("#run");
    await sees(page, "#verdict", "agree");
    await page.click("#share");
    await sees(page, "#notice", "copied");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    assert.match(link, /#program=[\w-]+&import=eggc\/extras$/);

    await page.evaluate(() => (location.hash = `#program=${btoa("print(22)")}`));
    await sees(page, "#js", "log(22)");
    assert.equal(await page.isChecked("#extras"), false);
    await page.evaluate(() => localStorage.clear());
    await page.goto(link);
    await sees(page, "#js", "7 % Math.floor");
  },
);

playground(
  "a line that imports the extras ticks the box",
  '#import "eggc/extras"\nprint(%(7, 4))',
  async (page) => {
    await sees(page, "#js", "7 % 4");
    assert.equal(await page.isChecked("#extras"), true);
    await page.click("#run");
    await sees(page, "#verdict", "✓");
    await page.fill("#source", '#import "./lib.egg"\n1');
    await sees(page, "#problems", "no file is read here");
    assert.equal(await page.isChecked("#extras"), false);
  },
);

playground("Format lays the program out, and can be undone", "f( 1 ,2 )", async (page) => {
  await page.click("#format");
  await page.waitForFunction(() => document.querySelector("#source").value === "f(1, 2)\n");
  await page.keyboard.press("Control+z");
  assert.equal(await page.inputValue("#source"), "f( 1 ,2 )");
});

test("the static page works on a host too, and takes no typing until it has loaded", async () => {
  const page = await browser.newPage();
  const held = new Promise((hold) => page.route("**/main.js", hold));
  await page.goto(`${await serveFolder(DIST)}/playground/`, { waitUntil: "commit" });
  await page.locator("#source").pressSequentially("typed");
  assert.equal(await page.inputValue("#source"), "");
  await (await held).continue();
  await sees(page, "#js", "function triangle");
  assert.ok(await page.isEditable("#source"));
});

playground("a link brings no old output, and leaves nothing to undo", "print(1)", async (page) => {
  await page.click("#run");
  await sees(page, "#verdict", "agree");
  await page.evaluate(() => (location.hash = `#program=${btoa("print(22)")}`));
  await sees(page, "#js", "log(22)");
  assert.equal(await texts(page, "#verdict, .time, .output pre"), "");
  await page.selectOption("#examples", "hanoi");
  await page.click("#leave");
  await page.focus("#source");
  for (const key of ["Control+z", "Control+z", "Control+Shift+z"]) await page.keyboard.press(key);
  assert.equal(await page.inputValue("#source"), "print(1)");
  assert.equal(
    await page.evaluate(() => JSON.parse(localStorage["eggc:program"]).text),
    "print(1)",
  );
});

onOneSite("an error after much output is in sight, and the bar says so", "", async (page) => {
  await page.fill("#source", `do(${"print(1), ".repeat(30)}oops)`);
  await page.click("#run");
  await sees(page, "#verdict.failed", "The program failed");
  for (const pane of ["#compiled", "#interpreted"])
    assert.ok(await isInSight(page, `${pane} .thrown`), pane);

  const height = async () => (await page.locator("#compiled pre").boundingBox()).height;
  const small = await height();
  await page.click("#enlarge");
  assert.ok((await height()) > 1.5 * small);
});

onOneSite("old output does not pass for new", "print(1)", async (page) => {
  await page.click("#run");
  await sees(page, "#verdict", "agree");
  await page.fill("#source", "print(2)");
  await sees(page, "#verdict", "From before your last change");
  await page.fill("#source", "print(2");
  await sees(page, "#problems", "error");
  assert.equal(await texts(page, "#verdict, .time, .output pre"), "");

  await page.fill("#source", "while(true, 1)");
  await page.click("#run");
  await sees(page, ".time", "running");
  await page.selectOption("#examples", "hanoi");
  assert.ok(await page.isDisabled("#stop"));
  assert.equal(await texts(page, "#verdict, .time, .output pre"), "");
});

onOneSite("Format draws a long program once", `do(${"print(1), ".repeat(400)})`, async (page) => {
  await page.evaluate(() => {
    window.drawings = 0;
    const count = (changes) => (window.drawings += changes.length);
    new MutationObserver(count).observe(document.querySelector("#gutter"), { childList: true });
  });
  await page.click("#format");
  await sees(page, "#gutter", "400");
  assert.ok((await page.evaluate(() => window.drawings)) < 5);
});

onOneSite("on a phone, Run brings the output into sight", "print(1)", async (page) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await page.click("#run");
  await sees(page, "#verdict", "agree");
  assert.ok(await isInSight(page, "#compiled pre"));
});

playground("a link that works only here says so", "print(1)", async (page) => {
  await page.click("#share");
  await sees(page, "#notice", "works only on this computer");
});

onOneSite("a missing parenthesis is found by the indentation", "", async (page) => {
  await page.fill("#source", "do(print(1),\n   print(+(1, 2),\n   print(3))");
  await sees(page, "#problems", "2:");
});

onOneSite("`for` has a colour", "", async (page) => {
  await page.fill("#source", "do(define(i, 0), while(<(i, 3), do(print(i), set(i, +(i, 1)))))");
  await sees(page, "#js .keyword", "for");
});

onOneSite("output is said to go on only if it does", "", async (page) => {
  for (const [count, last] of [
    [2000, "2000\n"],
    [2001, "2000\n… more output is not shown\n"],
  ]) {
    await page.fill("#source", `do(define(i, 0), while(<(i, ${count}), print(set(i, +(i, 1)))))`);
    await page.click("#run");
    await sees(page, "#verdict", "agree");
    assert.ok((await page.textContent("#compiled pre")).endsWith(last));
  }
});

onOneSite(
  "a run says that it leaves a timer behind",
  '#import "eggc/extras"\ndo(send(globalThis, "setInterval", fun(print("tick")), 10), print("Ready"))',
  async (page) => {
    await sees(page, "#js", "setInterval");
    await page.click("#run");
    await sees(page, "#verdict", "agree");
    await sees(page, "#compiled pre", "Ready\n… the playground does not wait for timers");
  },
);
