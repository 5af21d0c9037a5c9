using System.CommandLine;
using HydrantDispatch.Worker.Catalog.Buildings;
using HydrantDispatch.Worker.Catalog.Calibrations;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Host;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Leakage;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Precompute;

var program = new RootCommand("Assigns fire trucks to hydrants that a pipe-network solver has checked together.")
{
    Settings.FileOption,
    SolveCommand.Create(),
    PlanCommand.Create(),
    ServiceLineCommand.Create(),
    CompareCommand.Create(),
    CalibrateCommand.Create(),
    LeakageCommand.Create(),
    new Command("import", "Stores a network, a hydrant list, districts, streets, buildings or field measurements.")
    {
        ImportNetworkCommand.Create(),
        ImportHydrantsCommand.Create(),
        ImportDistrictsCommand.Create(),
        ImportStreetsCommand.Create(),
        ImportBuildingsCommand.Create(),
        ImportEvidenceCommands.Tests(),
        ImportEvidenceCommands.Pressures(),
    },
    ServeCommand.Create(),
    SendCommand.Create(),
    IncidentsCommand.Create(),
    PrecomputeCommand.Create(),
    ExportCommand.Create(),
    StreetsCommand.Create(),
    KeysCommand.Create(),
};
return await CommandRunner.RunAsync(program, args);
