using System.CommandLine;
using HydrantDispatch.Worker.Cli;
using HydrantDispatch.Worker.Networks;

var program = new RootCommand("Assigns fire trucks to hydrants that a pipe-network solver has checked together.")
{
    Settings.FileOption,
    SolveCommand.Create(),
    ImportCommand.Create(),
};
return await CommandRunner.RunAsync(program, args);
