using System.CommandLine;
using System.Net;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Cli.Commands;

/// <summary>What <c>send</c> and <c>relay</c> share.</summary>
internal static class GroundOptions
{
    public static Option<string> Key() => new("--key") { Description = "The key file, from 'luna key'.", HelpName = "FILE" };

    public static Option<string> To() => Endpoint("--to", "Where the vehicle listens.", SpacePacket.CommandPort);

    public static Option<string> Endpoint(string name, string description, int port) =>
        new(name) { Description = description, HelpName = "ADDRESS", DefaultValueFactory = _ => $"127.0.0.1:{port}" };

    public static IPEndPoint AddressOf(this ParseResult given, Option<string> option, int usualPort)
    {
        var text = given.GetRequiredValue(option);
        return Address.Parse(text, usualPort) ?? throw new InputException($"{option.Name}: {Address.Advice(usualPort)}, not '{text}'");
    }

    public static string InWords(this Verdict? verdict) =>
        verdict is { } known ? Choices.Of<Verdict>().NameOf((long)known) ?? $"verdict {(int)known}" : "no-answer";
}
