/** What the worker posts for one problem: `solved`, then `checked` if there is a certificate. */
export type Message =
  | {
      readonly kind: "solved";
      readonly milliseconds: number;
      readonly answers: readonly string[];
      readonly output: string;
      readonly errors: readonly string[];
      readonly certificate?: string;
      readonly whyNoCertificate?: string;
    }
  | {
      readonly kind: "checked";
      readonly milliseconds: number;
      readonly accepted: boolean;
      readonly verdict: string;
    };
