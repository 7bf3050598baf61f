/** The answer that keeps a name as it was typed. It stands alone because the browser needs it too. */
export const AS_TYPED = "as-typed";
