import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import { queryOf, siteSettings, type PageProps } from "@/app/_server/request";
import { SelectField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { PersonFields } from "@/components/forms/person-fields";
import { Notice } from "@/components/ui/feedback";
import { Card, Empty, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { SearchForm } from "@/components/ui/search-form";
import { parseId } from "@/lib/core/fields";
import { count, formatMultiplier, formatNumber } from "@/lib/core/format";
import { findHardware, listHardware, type Hardware } from "@/lib/league/hardware/queries";
import { searchHardware } from "@/lib/league/hardware/search";
import { listVacancies, slotKey, type Vacancy } from "@/lib/league/participants/vacancies";
import { getApp } from "@/lib/platform/app";
import { fits } from "@/lib/scoring/hardware-kinds";
import { apply } from "./actions";

export const metadata = { title: "Join" };

const MATCHES_SHOWN = 12;

async function ChooseHardware({
  search,
  vacancies,
}: {
  search?: string;
  vacancies: Vacancy[];
}): Promise<ReactNode> {
  const matches = searchHardware(await listHardware(getApp().db), search);
  return (
    <Card title="1. Pick your hardware">
      <SearchForm
        action="/join"
        label="Search hardware"
        placeholder="Such as RTX 3060"
        value={search}
      />
      {matches.length === 0 && (
        <Empty>Nothing matches. Try only the model number, or ask the organiser to add it.</Empty>
      )}
      <ul className="divide-y divide-line text-sm">
        {matches.slice(0, MATCHES_SHOWN).map((item) => (
          <li key={item.id}>
            <Link
              href={`/join?hardware=${item.id}`}
              className="flex items-center justify-between gap-3 py-2.5 hover:text-accent"
            >
              <span className="font-semibold">
                {item.displayName}
                <span className="sub">{`${item.name} · ${count(vacancies.filter(({ category }) => fits(item, category)).length, "free slot")}`}</span>
              </span>
              <span className="figure">{formatMultiplier(item.multiplier)}</span>
            </Link>
          </li>
        ))}
      </ul>
      {matches.length > MATCHES_SHOWN && (
        <p className="text-sm text-muted">
          Search to see the other {matches.length - MATCHES_SHOWN}.
        </p>
      )}
    </Card>
  );
}

function Application({
  hardware,
  vacancies,
}: {
  hardware: Hardware;
  vacancies: Vacancy[];
}): ReactNode {
  const options = vacancies
    .filter(({ category }) => fits(hardware, category))
    .map(({ team, category }) => ({
      value: slotKey(team.id, category.key),
      label: `${team.name} (${category.name})`,
    }));
  return (
    <>
      <Notice>
        <b>{hardware.displayName}</b> averages {formatNumber(hardware.averagePpd)} points a day, so
        its multiplier is <b>{formatMultiplier(hardware.multiplier)}</b>.{" "}
        <Link href="/join">Pick other hardware</Link>
      </Notice>
      {options.length === 0 ? (
        <Notice tone="warn">No team has a free slot for this hardware at the moment.</Notice>
      ) : (
        <Card
          title="2. Your details"
          hint="The passkey is checked with Folding@home at once, and needs one finished WU."
        >
          <Form action={apply} hidden={{ hardwareId: hardware.id }}>
            <SelectField
              name="slot"
              label="Team"
              options={options}
              initial={options[0]?.value}
              hint={`${count(options.length, "free slot fits", "free slots fit")} your hardware.`}
            />
            <PersonFields />
            <Submit>Apply</Submit>
          </Form>
        </Card>
      )}
    </>
  );
}

async function Step({ q, hardware, sent }: Record<string, string | undefined>): Promise<ReactNode> {
  if (sent) {
    return (
      <Notice tone="good" role="status">
        Your passkey works, and your application is with the organiser as request {parseId(sent)}.
        Follow it under <Link href="/requests">Requests</Link>.
      </Notice>
    );
  }
  if (!(await siteSettings()).applicationsOpen)
    return <Notice tone="warn">Applications are closed at the moment.</Notice>;
  const vacancies = await listVacancies(getApp().db);
  return hardware ? (
    <Application hardware={await findOr404(hardware, findHardware)} vacancies={vacancies} />
  ) : (
    <ChooseHardware search={q} vacancies={vacancies} />
  );
}

export default async function JoinPage(props: PageProps): Promise<ReactNode> {
  const { q, hardware, sent } = await queryOf(props);
  return (
    <Narrow>
      <PageHeader title="Join the league">
        You need one piece of hardware and a passkey used on it alone. See the{" "}
        <Link href="/rules">rules</Link>.
      </PageHeader>
      <Step {...{ q, hardware, sent }} />
    </Narrow>
  );
}
