// What a visitor does on the playground's page, and what they see.
import * as fs from "node:fs";
import type { Page } from "playwright-core";

export class User {
  constructor(readonly page: Page) {}

  /** The text of the element with this id. */
  read(id: string): Promise<string | null> {
    return this.page.locator(`#${id}`).textContent();
  }

  all(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  /** The editor draws only the lines near the screen, so this is whole only for a short text. */
  async problem(): Promise<string> {
    return (await this.all(".cm-line")).join("\n");
  }

  async write(text: string): Promise<void> {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(text);
  }

  async append(text: string): Promise<void> {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("ControlOrMeta+End");
    await this.page.keyboard.type(text);
  }

  async choose(entry: string): Promise<void> {
    await this.page.selectOption("#example", entry);
  }

  /** Returns once the file has been picked, which may be before the page has read it. */
  async pick(name: string, content: string | Buffer): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.page.click("#open");
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async solve(text?: string): Promise<void> {
    if (text !== undefined) await this.write(text);
    await this.page.click("#solve");
    await this.finished();
  }

  async finished(): Promise<void> {
    await this.page.waitForSelector("#result[aria-busy=false]");
  }

  async sees(selector: string, text: string): Promise<void> {
    await this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  async download(button: string): Promise<string> {
    const download = this.page.waitForEvent("download");
    await this.page.getByRole("button", { name: button }).click();
    return fs.readFileSync(await (await download).path(), "utf8");
  }

  /** The rows of the waveform, each with its value in every frame. */
  waveform(): Promise<Record<string, string>> {
    return this.page.$$eval("#waveform tbody tr", (rows) => {
      const entries = (rows as HTMLTableRowElement[]).map(({ cells: [label, ...cells] }) => {
        const values = cells.flatMap((cell) => Array(cell.colSpan).fill(cell.textContent));
        return [label.title, values.join(" ")];
      });
      return Object.fromEntries(entries);
    });
  }

  /** The summary of the certificate: how often each rule is used. */
  async rules(): Promise<Record<string, number>> {
    const [names, uses] = [await this.all("#rules th"), await this.all("#rules .uses")];
    return Object.fromEntries(names.map((name, i) => [name, Number(uses[i].replaceAll(",", ""))]));
  }
}
