using System.CommandLine;
using System.Net;
using LunaFsw.Missions;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Link;

namespace LunaFsw.Cli.Commands;

/// <summary>What <c>send</c> and <c>relay</c> share.</summary>
internal static class GroundOptions
{
    public static Option<string> Key() => new("--key") { Description = "The key file, from 'luna key'.", HelpName = "FILE" };

    public static Option<string> To() => Address("--to", "Where the vehicle listens.", SpacePacket.CommandPort);

    public static Option<string> Address(string name, string description, int port) =>
        new(name) { Description = description, HelpName = "ADDRESS", DefaultValueFactory = _ => $"127.0.0.1:{port}" };

    public static IPEndPoint AddressOf(this ParseResult given, Option<string> option, int usualPort)
    {
        var text = given.GetRequiredValue(option);

        // The parser would take "10025" for the address 0.0.39.41, and "010.0.0.1" for 8.0.0.1.
        if (!IPEndPoint.TryParse(text, out var address)
            || !(text.Count(letter => letter == ':') > 1 || text.Split(':')[0] == address.Address.ToString()))
        {
            throw new InputException($"{option.Name} needs an IP address such as 127.0.0.1:{usualPort}, not '{text}'");
        }

        return address.Port == 0 ? new(address.Address, usualPort) : address;
    }

    public static string InWords(this Verdict? verdict) =>
        verdict is { } known ? Choices.Of<Verdict>().NameOf((long)known) ?? $"verdict {(int)known}" : "no-answer";
}
