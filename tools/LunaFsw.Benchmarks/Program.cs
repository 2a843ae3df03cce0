using System.CommandLine;
using LunaFsw.Benchmarks.Timing;
using LunaFsw.Missions;
using LunaFsw.Onboard;

var root =
    new RootCommand("Measures LunaFsw against its speed targets. Run it from the repository's root.") { TimingCommand.Create(Console.Out) };
try
{
    return root.Parse(args).Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (InputException mistake)
{
    Console.Error.WriteLine($"error: {mistake.Message}");
    return OnboardProgram.BadInput;
}
