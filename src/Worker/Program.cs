using System.CommandLine;
using HydrantDispatch.Worker.Access;
using HydrantDispatch.Worker.Cli;
using HydrantDispatch.Worker.Hosting;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Networks;
using HydrantDispatch.Worker.Precompute;

var program = new RootCommand("Assigns fire trucks to hydrants that a pipe-network solver has checked together.")
{
    Settings.FileOption,
    SolveCommand.Create(),
    PlanCommand.Create(),
    CompareCommand.Create(),
    ImportCommand.Create(),
    ServeCommand.Create(),
    SendCommand.Create(),
    IncidentsCommand.Create(),
    PrecomputeCommand.Create(),
    ExportCommand.Create(),
    KeysCommand.Create(),
};
return await CommandRunner.RunAsync(program, args);
