using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Runtime.InteropServices;
using LunaFsw.Cli.Printing;
using LunaFsw.Ground;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Cli.Commands;

internal static class ConsoleCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Inputs.OptionalFile("A mission to simulate, or a log (.mcap) to play back. Left out: a live link.");
        var port = Text("--port", "N", "The page's port on 127.0.0.1. Left out: any free one.");
        var speed = Text("--speed", "X", "With a mission: run at X times real time.");
        var key = Text("--key", "FILE", "Sign commands with this key.");
        var vehicle = Text("--to", "ADDR", "On a live link: where commands go. Left out: 127.0.0.1:10025.");
        var listen = Text("--listen", "ADDR", "On a live link: where telemetry arrives. Left out: 127.0.0.1:10015.");
        var outFolder = Inputs.OutFolder("Where a simulated flight and fetched files are written. Left out: under out/.");
        var command = new Command("console", "Watch and command a flight in a web page, or play a log back.")
        {
            file, port, speed, key, vehicle, listen, outFolder,
        };
        command.SetAction(given =>
        {
            using var stop = new CancellationTokenSource();
            using var interrupted = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
            using var terminated = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
            var session = new ConsoleSession(terminal, PortOf(given.GetValue(port) ?? "0"), stop.Token);
            switch (given.GetValue(file))
            {
                case null:
                    Refuse("a live link", speed);
                    session.Watch(
                        new GroundLinkOptions
                        {
                            Vehicle = AddressOf(vehicle, SpacePacket.CommandPort),
                            Listen = AddressOf(listen, SpacePacket.TelemetryPort),
                            Key = given.GetValue(key) is { } keyPath ? LinkKey.Read(keyPath) : null,
                        },
                        given.GetValue(outFolder));
                    break;
                case var log when log.EndsWith(".mcap", StringComparison.OrdinalIgnoreCase):
                    Refuse("a log", speed, key, vehicle, listen, outFolder);
                    session.Play(log);
                    break;
                case var mission:
                    Refuse("a simulated flight", vehicle, listen);
                    var timesRealTime = RealtimeOptions.SpeedOf(given.GetValue(speed));
                    session.Simulate(mission, timesRealTime, given.GetValue(key), given.GetValue(outFolder));
                    break;
            }

            return ExitCode.Success;

            void Stop(PosixSignalContext signal)
            {
                signal.Cancel = !stop.IsCancellationRequested;
                stop.Cancel();
            }

            void Refuse(string use, params Option<string>[] options)
            {
                if (options.FirstOrDefault(option => given.GetValue(option) is not null) is { } stray)
                {
                    throw new InputException($"{stray.Name} does not go with {use}");
                }
            }

            IPEndPoint AddressOf(Option<string> option, int usualPort) => Address.Parse(given.GetValue(option) ?? "127.0.0.1", usualPort)
                ?? throw new InputException($"{option.Name}: {Address.Advice(usualPort)}");
        });
        return command;
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static int PortOf(string text) => ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port)
        ? port
        : throw new InputException($"--port needs a whole number from 0 to {ushort.MaxValue}, not '{text}'");
}
