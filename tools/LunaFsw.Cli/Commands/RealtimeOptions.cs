using System.CommandLine;
using System.Globalization;
using System.Net;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Cli.Commands;

/// <summary>The options of <c>luna sim --realtime</c>.</summary>
internal sealed class RealtimeOptions
{
    private const double SlowestSpeed = 0.01, FastestSpeed = 1000;

    private readonly Option<bool> _realtime = Inputs.Flag("--realtime", "Keep to the clock, with the ground link up.");
    private readonly Option<bool> _wait = Inputs.Flag("--wait", "With --realtime: leave arming and launching to the operator.");
    private readonly Option<string> _speed = Text("--speed", "X", "With --realtime: run at X times real time.");
    private readonly Option<string> _key = Text("--key", "FILE", "With --realtime: take only commands signed with this key.");
    private readonly Option<string> _listen = Text("--link-listen", "ADDR", "Where commands are taken. Left out: 127.0.0.1:10025.");
    private readonly Option<string> _sendTo = Text("--link-to", "ADDR", "Where telemetry goes. Left out: 127.0.0.1:10015.");

    public Option[] All => [_realtime, _speed, _wait, _key, _listen, _sendTo];

    /// <returns>Null without <c>--realtime</c>.</returns>
    public (LinkSettings Link, double Speed, bool Waits)? Read(ParseResult given)
    {
        if (!given.GetValue(_realtime))
        {
            return All.FirstOrDefault(option => given.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new InputException($"{stray.Name} needs --realtime")
                : null;
        }

        var speed = SpeedOf(given.GetValue(_speed));
        var link = new LinkSettings
        {
            Listen = AddressOf(given, _listen, LinkSettings.CommandPort),
            SendTo = AddressOf(given, _sendTo, LinkSettings.TelemetryPort),
            KeyPath = given.GetValue(_key),
        };
        return link.LacksKey ? throw new InputException("a link that leaves loopback needs --key") : (link, speed, given.GetValue(_wait));
    }

    public static double SpeedOf(string? text) =>
        double.TryParse(text ?? "1", NumberStyles.Float, CultureInfo.InvariantCulture, out var speed)
        && speed is >= SlowestSpeed and <= FastestSpeed
            ? speed
            : throw new InputException($"--speed needs a number from {SlowestSpeed} to {FastestSpeed}, not '{text}'");

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static IPEndPoint AddressOf(ParseResult given, Option<string> option, int usualPort) =>
        Address.Parse(given.GetValue(option) ?? "127.0.0.1", usualPort)
        ?? throw new InputException($"{option.Name}: {Address.Advice(usualPort)}");
}
