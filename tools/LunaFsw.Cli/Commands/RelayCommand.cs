using System.CommandLine;
using LunaFsw.Cli.Printing;
using LunaFsw.Ground;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;

namespace LunaFsw.Cli.Commands;

internal static class RelayCommand
{
    public static Command Create(Terminal terminal)
    {
        var (key, to) = (GroundOptions.Key(), GroundOptions.To());
        var listen = GroundOptions.Endpoint("--listen", "The loopback address for unsigned commands.", Relay.DefaultPort);
        var command = new Command("relay", "Sign the commands of Yamcs or COSMOS, and pass them on.") { key, to, listen };
        command.SetAction(given =>
        {
            var keyFile = given.GetValue(key) ?? throw new InputException("the relay needs --key FILE; 'luna key' makes one");
            var vehicle = given.AddressOf(to, SpacePacket.CommandPort);
            using var relay = new Relay(given.AddressOf(listen, Relay.DefaultPort), vehicle, LinkKey.Read(keyFile));
            terminal.Line($"Signing commands from {relay.Listening} for {vehicle}. Ctrl-C stops.");
            relay.RunAsync(Report, CancellationToken.None).GetAwaiter().GetResult();
            return ExitCode.Success;
        });
        return command;

        void Report(CommandKind kind, Verdict? verdict) =>
            terminal.Line($"{CommandLayout.Of(kind)?.Name ?? "not passed on"}: {verdict.InWords()}");
    }
}
