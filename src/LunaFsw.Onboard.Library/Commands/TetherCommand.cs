using System.CommandLine;
using System.Runtime.InteropServices;
using LunaFsw.Devices;
using LunaFsw.Onboard.Linux;

namespace LunaFsw.Onboard.Commands;

/// <summary>Becomes another program, which cannot outlive its parent. An orphaned camera program would hold the camera for ever.</summary>
internal static class TetherCommand
{
    public const string Name = "tether";

    public static Command Create()
    {
        var (parent, words) = (new Argument<int>("PARENT"), new Argument<string[]>("COMMAND") { Arity = ArgumentArity.OneOrMore });
        var command = new Command(Name) { parent, words };
        command.Hidden = true;
        command.SetAction(given =>
        {
            ThisProgram.DieWithParent();
            var program = given.GetRequiredValue(words);
            return Libc.ParentProcess() == given.GetValue(parent) && Libc.Execute(program[0], [.. program, null]) < 0
                ? throw new DeviceException($"{program[0]} cannot be run: {Marshal.GetLastPInvokeErrorMessage()}")
                : OnboardProgram.BadResult;
        });
        return command;
    }
}
