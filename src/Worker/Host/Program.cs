using System.CommandLine;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Host;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Precompute;

var program = new RootCommand("Assigns fire trucks to hydrants that a pipe-network solver has checked together.")
{
    Settings.FileOption,
    SolveCommand.Create(),
    PlanCommand.Create(),
    CompareCommand.Create(),
    new Command("import", "Stores a network, a hydrant list or districts.")
    {
        ImportNetworkCommand.Create(),
        ImportHydrantsCommand.Create(),
        ImportDistrictsCommand.Create(),
    },
    ServeCommand.Create(),
    SendCommand.Create(),
    IncidentsCommand.Create(),
    PrecomputeCommand.Create(),
    ExportCommand.Create(),
    KeysCommand.Create(),
};
return await CommandRunner.RunAsync(program, args);
