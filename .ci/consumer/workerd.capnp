using Workerd = import "/workerd/workerd.capnp";

const modules :List(Workerd.Worker.Module) = [(name = "worker", esModule = embed "worker.bundle.mjs")];

const config :Workerd.Config = (
  services = [
    (name = "plain", worker = (
      modules = .modules,
      compatibilityDate = "2024-09-23",
      bindings = [(name = "APP_PORT", text = "81"), (name = "PROCESS", text = "undefined")],
    )),
    (name = "nodejs_compat", worker = (
      modules = .modules,
      compatibilityDate = "2025-10-01",
      compatibilityFlags = ["nodejs_compat"],
      bindings = [(name = "APP_PORT", text = "81"), (name = "PROCESS", text = "object")],
    )),
  ],
);
