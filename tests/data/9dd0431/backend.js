import { DatabaseSync } from "node:sqlite";

const db = new DatabaseSync(`${HTMLtoApp.app.dataFolder}/notes.db`);
db.exec("CREATE TABLE IF NOT EXISTS notes (text)");

export function add(text) {
  db.prepare("INSERT INTO notes VALUES (?)").run(text);
  Deno.writeTextFileSync("last.txt", text);
}

export function stored() {
  return [db.prepare("SELECT text FROM notes").all().map(({ text }) => text), Deno.readTextFileSync("last.txt")];
}
