import js from "@eslint/js";
import globals from "globals";

// The report's scripts share one scope, so they are checked as the page joins them. A name that
// no script defines or uses is then found, and each message is traced back to its own file.
let parts = [];
const joined = {
  preprocess(text) {
    parts = text.split("\n").flatMap((line, at) => {
      const name = /^\/\/ file: (.*)/.exec(line)?.[1];
      return name ? [{ name, start: at + 1 }] : [];
    });
    return [text];
  },
  postprocess: ([messages]) =>
    messages.map((message) => {
      const part = parts.findLast(({ start }) => start < message.line);
      const place = part ? `${part.name}:${message.line - part.start}: ` : "";
      return { ...message, message: place + message.message };
    }),
};

export default [
  js.configs.recommended,
  {
    files: ["report.js"],
    processor: joined,
    languageOptions: { sourceType: "script", globals: { ...globals.browser, L: "readonly" } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "AssignmentExpression[left.property.name=/HTML$/], [callee.property.name=/HTML$/]",
          message: "Users' text must stay text: build elements with el().",
        },
      ],
    },
  },
];
