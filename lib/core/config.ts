import { z } from "zod";
import { decimal, flag, urlRoot, webUrl, whole } from "./config-fields";
import { upstreamVariables } from "./config-upstream";

const secret = z.string().min(32, "must have at least 32 characters");
const text = z.string().max(200, "must have at most 200 characters");

export const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "silent"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

const configSchema = z
  .object({
    PORT: whole(0, 65535).default(3000),
    HOST: z.string().default("127.0.0.1"),
    DATA_DIR: z.string().optional(),
    DATABASE_URL: z
      .string()
      .regex(/^postgres(ql)?:\/\//, "must start with postgres://")
      .optional(),
    DATABASE_POOL_SIZE: whole(2, 100).default(10),
    AUTH_SECRET: secret.optional(),
    ENCRYPTION_KEY: secret.optional(),
    ADMIN_USER: text.optional(),
    ADMIN_PASSWORD: text.optional(),
    READ_ONLY_USER: text.optional(),
    READ_ONLY_PASSWORD: text.optional(),
    TRUSTED_PROXIES: whole(0, 10).default(0),
    LOG_LEVEL: z
      .string()
      .overwrite((level) => level.toLowerCase().replace(/^warning$/, "warn"))
      .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(", ")}`))
      .default("info"),
    BACKUPS_KEPT: whole(0, 365).default(7),

    ...upstreamVariables,
    STATS_ENABLED: flag.default(true),
    ENABLE_LARS_HARDWARE_UPDATE: flag.default(true),
    ENABLE_MONTHLY_RESULT_STORAGE: flag.default(true),
    USERS_IN_AMD_GPU: whole(0, 1000).default(1),
    USERS_IN_NVIDIA_GPU: whole(0, 1000).default(1),
    USERS_IN_WILDCARD: whole(0, 1000).default(1),

    // Each of these, when set, fixes a setting that the admin could otherwise edit.
    TITLE: text.optional(),
    FOLDING_TEAM: whole(0, 2 ** 31 - 1).optional(),
    COMPETITION_START_DAY: whole(1, 28).optional(),
    FORUM_LINK: webUrl.optional(),
    ROOT_URL: urlRoot.optional(),
    CONTACT_NAME: text.optional(),
    ADMIN_EMAIL_ADDRESS: z.email("must be an e-mail address").optional(),
    ALLOW_ANY_FOLDING_NAME: flag.optional(),
    HOLD_MINIMUM_POINTS: whole(0, 1e14).optional(),
    HOLD_PPD_FACTOR: decimal.optional(),

    INNGEST_SIGNING_KEY: z.string().optional(),
    INNGEST_EVENT_KEY: z.string().optional(),
    INNGEST_DEV: z.string().optional(),

    /** Set by the demo command: every page says that the data is simulated. */
    DEMO_MODE: flag.default(false),
  })
  .superRefine((config, context) => {
    const pairs = [
      ["ADMIN_USER", "ADMIN_PASSWORD"],
      ["READ_ONLY_USER", "READ_ONLY_PASSWORD"],
      ["INNGEST_SIGNING_KEY", "INNGEST_EVENT_KEY"],
    ] as const;
    for (const [first, second] of pairs) {
      if (!config[first] === !config[second]) continue;
      const [given, missing] = config[first] ? [first, second] : [second, first];
      context.addIssue({
        code: "custom",
        path: [missing],
        message: `must be set along with ${given}`,
      });
    }
  });

export type Config = z.output<typeof configSchema>;
export type Environment = Record<string, string | undefined>;

export const CONFIG_NAMES = Object.keys(configSchema.shape) as (keyof Config)[];

export class ConfigError extends Error {
  override name = "ConfigError";
}

/** A blank variable counts as unset. Errors name the variable but not its value, which may be secret. */
export function parseConfig(environment: Environment): Config {
  const given = CONFIG_NAMES.map((name) => [name, environment[name]?.trim() || undefined]);
  const parsed = configSchema.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}.`);
  throw new ConfigError([...new Set(problems)].join(" "));
}

export function usesInngest(config: Config): boolean {
  const dev = config.INNGEST_DEV !== undefined && !/^(0|false)$/i.test(config.INNGEST_DEV);
  return dev || config.INNGEST_SIGNING_KEY !== undefined;
}
