using System.CommandLine;
using HydrantDispatch.Worker.Cli;
using HydrantDispatch.Worker.Hosting;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Networks;

var program = new RootCommand("Assigns fire trucks to hydrants that a pipe-network solver has checked together.")
{
    Settings.FileOption,
    SolveCommand.Create(),
    ImportCommand.Create(),
    ServeCommand.Create(),
    SendCommand.Create(),
};
return await CommandRunner.RunAsync(program, args);
