import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { htmlEncoding } from "../../../common/text/encoding.ts";
import { decodeFile, encodeFile } from "../../../runtime/files/text.ts";
import { contentTypeOf } from "../../../runtime/serving/content_type.ts";

const bytesOf = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));

const SAMPLES = [
  ["windows-1252", "Café"],
  ["windows-1252", "Größe: 5 m², 20 °C – “sehr schön”, 3 €"],
  ["windows-1252", "José Müller;Søren Ågård;François Lefèvre;João Núñez"],
  ["windows-1252", "AÇÃO É ÚTIL"],
  ["windows-1250", "Příliš žluťoučký kůň úpěl ďábelské ódy"],
  ["windows-1250", "A következő fájl nem nyitható meg, mert az elérési út túl hosszú. Válasszon egy másikat."],
  ["windows-1250", "Fişierul nu există"],
  ["windows-1252", "As configurações da irmã não estão disponíveis"],
  ["windows-1252", "Où est le modèle ? Il a dû coûter très cher, à mon goût."],
  ["windows-1252", "Perché è così? Sarà più facile, però."],
  ["windows-1252", "Það er ekki hægt að opna þessa nýju skrá"],
  ["windows-1252", "Tõrge: faili ei õnnestu töödelda"],
  ["iso-8859-2", "Proszę wybrać plik, który ma zostać otwarty, i podać hasło użytkownika. Są błędy."],
  ["windows-1254", "Dosyayı açmak için bir klasör seçin, değişiklikler kaydedilir."],
  ["windows-1251", "Привет, мир"],
  ["koi8-r", "Выберите файл, который нужно открыть."],
  ["ibm866", "Выберите файл, который нужно открыть."],
  ["windows-1253", "Επιλέξτε το αρχείο που θέλετε να ανοίξετε."],
  ["windows-1255", "שלום לכולם, זה הקובץ של היום ואני רוצה לפתוח אותו"],
  ["windows-1256", "اختر الملف الذي تريد فتحه من القائمة"],
  ["shift_jis", "こんにちは、世界"],
  ["euc-jp", "開くファイルを選んでください。"],
  ["gb18030", "请选择要打开的文件。"],
  ["gb18030", "Выберите файл, который нужно открыть."],
  ["shift_jis", "Выберите файл, который нужно открыть."],
  ["euc-kr", "Привет, мир"],
  ["big5", "請選擇要開啟的十個檔案。"],
  ["euc-kr", "열려는 파일을 선택하세요."],
];

Deno.test("a code page is detected in a file, and in a page that is mostly markup", async (t) => {
  const markup = '<link rel="stylesheet" href="the/style/of/this/page.css">\n'.repeat(200);
  for (const [encoding, text] of SAMPLES) {
    await t.step(`${encoding}: ${text}`, () => {
      const { bytes } = encodeFile(text, encoding);
      assert.deepEqual(decodeFile(bytes), { text, encoding });
      const page = bytesOf(markup, "<p>", bytes, "</p>");
      assert.equal(contentTypeOf("a.html", () => page), `text/html; charset=${encoding}`);
    });
  }
});

Deno.test("a stray byte spoils only itself, and is written back", () => {
  for (const sound of ["Привет, мир", "café", "日本語 💀"]) {
    const bytes = bytesOf(sound, " ", [0xE9], " end");
    const { text, encoding } = decodeFile(bytes);
    assert.deepEqual([text, encoding], [`${sound} \uDCE9 end`, "utf-8-raw"]);
    assert.deepEqual(encodeFile(text, encoding).bytes, bytes);
    assert.throws(() => encodeFile(text, "utf-8"), /the encoding that readText gave/);
    assert.equal(htmlEncoding(bytes), "utf-8");
  }
  assert.deepEqual(decodeFile(bytesOf("\uFEFFé", [0xFF])), { text: "é\uDCFF", encoding: "utf-8-bom-raw" });
});

Deno.test("a NUL does not make text UTF-16, and UTF-16 needs no mark", () => {
  for (const text of ["a\0", "a\0b", "one\0two\0", "héllo\0world", "name\0value\n"]) {
    assert.deepEqual(decodeFile(bytesOf(text)), { text, encoding: "utf-8" });
  }
  for (const encoding of ["utf-16le", "utf-16be"]) {
    for (const text of ["hi", "Привет, мир", "世界\n", "a — b"]) {
      assert.deepEqual(decodeFile(encodeFile(text, encoding).bytes), { text, encoding });
    }
  }
});

Deno.test("a named encoding is used, unless the file has a mark or cannot be in it", () => {
  assert.deepEqual(decodeFile(bytesOf([0xE9]), "CP1251"), { text: "й", encoding: "windows-1251" });
  assert.deepEqual(decodeFile(bytesOf([0x80]), "latin1"), { text: "\x80", encoding: "iso-8859-1" });
  assert.deepEqual(decodeFile(bytesOf("\uFEFFé"), "koi8-r"), { text: "é", encoding: "utf-8-bom" });
  assert.throws(() => decodeFile(bytesOf("é"), "ascii"), { code: "encoding" });
  assert.throws(() => decodeFile(bytesOf("abc"), "utf-16le"), { code: "encoding" });
  assert.throws(() => decodeFile(bytesOf("abc"), "klingon"), { code: "invalid-argument" });
});

Deno.test("any bytes that are read in a named encoding are written back as they were", () => {
  const names = fc.constantFrom("utf-8", "gbk", ...SAMPLES.map(([encoding]) => encoding));
  const property = fc.property(fc.uint8Array({ maxLength: 60, size: "max" }), names, (bytes, name) => {
    const { text, encoding } = decodeFile(bytes, name);
    assert.deepEqual([...encodeFile(text, encoding).bytes], [...bytes]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

Deno.test("a character is written with the bytes that other programs use", () => {
  const cases = [
    ["十", "big5", "a451"],
    ["髙", "shift_jis", "fbfc"],
    ["€\u3000", "gbk", "80a1a1"],
    ["€ß😀", "gb18030", "a2e3813089389439fc36"],
    ["é～№", "euc-jp", "8fabb1a1c1ade2"],
    ["\uE000", "shift_jis", "f040"],
    ["\x81", "windows-1252", "81"],
  ];
  for (const [text, encoding, hex] of cases) {
    assert.equal(encodeFile(text, encoding).bytes.toHex(), hex);
    assert.deepEqual(decodeFile(Uint8Array.fromHex(hex), encoding), { text, encoding });
  }
});
