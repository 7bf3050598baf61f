import { createHardware, deleteHardware, updateHardware } from "@/lib/league/hardware/edit";
import { findHardware, findHardwareByName, listHardware } from "@/lib/league/hardware/queries";
import { presentHardware } from "../present";
import * as shapes from "../shapes";
import { namedEntityRoutes } from "./named-entity";

export const hardwareRoutes = namedEntityRoutes({
  path: "/hardware",
  noun: "piece of hardware",
  nameField: "hardwareName",
  shape: shapes.hardware,
  request: shapes.hardwareRequest,
  present: presentHardware,
  toInput: ({ hardwareName, hardwareMake, hardwareType, ...rest }) => ({
    ...rest,
    name: hardwareName,
    make: hardwareMake,
    type: hardwareType,
  }),
  list: listHardware,
  find: findHardware,
  findByName: findHardwareByName,
  create: createHardware,
  update: updateHardware,
  remove: deleteHardware,
});
