using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using LunaFsw.Cli.Printing;
using LunaFsw.Ground;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Cli.Commands;

internal static class SendCommand
{
    /// <summary>No command of the link's, but a run of <c>fetch-file</c>.</summary>
    private const string FetchPictures = "fetch-pictures";

    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("COMMAND") { Description = $"One of: {Usages()}." };
        var values = new Argument<string[]>("VALUES") { Description = "The command's arguments. VALVE is a valve's name or its number." };
        var overrides = Inputs.Flag("--override", "With safe: close the valves even in flight. The vehicle falls.");
        var follows = Inputs.Flag("--follow", $"With {FetchPictures}: go on, through any loss of the link, until Ctrl+C.");
        var outFile = Inputs.OutFile($"With fetch-file: where to put it, if not under its own name. With {FetchPictures}: the folder.");
        var (key, to, json) = (GroundOptions.Key(), GroundOptions.To(), Inputs.Json());
        var command = new Command("send", "Send one command to the vehicle.") { name, values, overrides, follows, outFile, key, to, json };
        command.SetAction(given =>
        {
            var word = given.GetRequiredValue(name);
            var typed = given.GetValue(values) ?? [];
            var order = Parse(word, typed) with { Override = given.GetValue(overrides) };
            var path = given.GetValue(outFile);
            if ((order.Override && order.Kind != CommandKind.Safe) || (path is not null && order.Kind != CommandKind.FetchFile))
            {
                throw new InputException("--override goes only with safe, and --out only with fetch-file and fetch-pictures");
            }

            if (given.GetValue(follows) && word != FetchPictures)
            {
                throw new InputException($"--follow goes only with {FetchPictures}");
            }

            using var link = new GroundClient(new()
            {
                Listen = null,
                Vehicle = given.AddressOf(to, SpacePacket.CommandPort),
                Key = given.GetValue(key) is { } keyFile ? LinkKey.Read(keyFile) : null,
            });
            link.Start();
            var report = new JsonObject { ["command"] = word };
            var result = word == FetchPictures
                ? Collect(
                    new(link, path ?? PictureStore.FolderName), given.GetValue(follows), terminal, given.GetValue(json) ? report : null)
                : order.Kind == CommandKind.FetchFile ? Fetch(link, $"{order.Name}", path ?? $"{order.Name}")
                : order.Kind == CommandKind.TestValve && IsName(typed[0]) ? TestNamedValve(link, order, typed[0], terminal)
                : Send(link, order);
            var isAccepted = result == GroundOptions.InWords(Verdict.Accepted);
            if (given.GetValue(json))
            {
                (report["accepted"], report["result"]) = (isAccepted, result);
                terminal.Print(report);
            }
            else
            {
                terminal.Line($"{word}: {result}");
            }

            return isAccepted ? ExitCode.Success : ExitCode.BadResult;
        });
        return command;
    }

    /// <summary>The override is an option, and a fetch finds its own offsets.</summary>
    private static CommandArgument[] Typed(CommandLayout layout) =>
        layout.Kind switch { CommandKind.Safe => [], CommandKind.FetchFile => layout.Arguments[..1], _ => layout.Arguments };

    private static string Usage(CommandLayout layout) =>
        string.Join(' ', Typed(layout).Select(argument => argument.Name.ToUpperInvariant()).Prepend(layout.Name));

    private static string Usages() => string.Join(", ", CommandLayout.All.Select(Usage).Append(FetchPictures));

    private static LinkCommand Parse(string word, string[] values)
    {
        if (values.Prepend(word).FirstOrDefault(value => value.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            throw new InputException($"'{option}' is not an option. See 'luna send --help'.");
        }

        if (word == FetchPictures)
        {
            return values is [] ? new(CommandKind.FetchFile) : throw new InputException($"{FetchPictures} takes no arguments");
        }

        var layout = Array.Find(CommandLayout.All, known => known.Name == word)
            ?? throw new InputException($"'{word}' is not a command. The commands are {Usages()}");
        return values.Length == Typed(layout).Length
            ? Typed(layout).Zip(values).Aggregate(new LinkCommand(layout.Kind), (order, next) => With(order, next.First, next.Second))
            : throw new InputException($"wrong number of arguments; write: luna send {Usage(layout)}");
    }

    private static LinkCommand With(LinkCommand order, CommandArgument argument, string text) =>
        argument.Set is not { } set ? order with { Name = LinkName.Of(text) }
        : order.Kind == CommandKind.TestValve && argument.Name == "valve" && IsName(text) ? order
        : uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value <= argument.Max ? set(order, value)
        : throw new InputException($"{argument.Name.ToUpperInvariant()} needs a whole number from 0 to {argument.Max}, not '{text}'");

    /// <summary>What is meant for a number, even a wrong one, is no name.</summary>
    private static bool IsName(string valve) => !valve.All(c => char.IsAsciiDigit(c) || c is '+' or '-' or '.');

    private static string Send(GroundClient link, LinkCommand order) => (link.SendAsync(order).GetAwaiter().GetResult()?.Verdict).InWords();

    /// <summary>The names come from the vehicle each time: a file on this computer might list the valves in another order.</summary>
    private static string TestNamedValve(GroundClient link, LinkCommand order, string name, Terminal terminal)
    {
        using var text = new MemoryStream();
        var fetched = link.FetchAsync(LinkName.Vehicle, text).GetAwaiter().GetResult();
        if (fetched.Outcome != FetchOutcome.Complete)
        {
            terminal.Warn(["The vehicle did not give its valves' names, so no valve was commanded."]);
            return InWords(fetched);
        }

        var vehicle = VehicleReader.Parse(LinkName.Vehicle, TextDecoder.Decode(LinkName.Vehicle, text.ToArray()));
        var valve = vehicle.IndexOfValve(name);
        if (valve < 0)
        {
            var hint = Spelling.Nearest(name, vehicle.ValveNames) is { } nearest ? $"; did you mean {nearest}?" : ".";
            throw new InputException(
                $"{vehicle.Name} has no valve '{Printable.Excerpt(name)}'{hint} Its valves are {string.Join(", ", vehicle.ValveNames)}");
        }

        return Send(link, order with { Valve = (byte)valve });
    }

    private static string InWords(FetchResult result) => result.Outcome == FetchOutcome.BadChecksum
        ? "bad-checksum"
        : GroundOptions.InWords(result.Outcome == FetchOutcome.NoAnswer ? null : result.Verdict);

    /// <param name="report">Takes the paths of the new pictures. If null, each is printed as it comes.</param>
    private static string Collect(PictureCollector collector, bool follows, Terminal terminal, JsonObject? report)
    {
        var paths = new JsonArray();
        report?.Add("pictures", paths);
        collector.Arrived += report is null ? picture => terminal.Line(picture.Path) : picture => paths.Add(picture.Path);
        if (!follows)
        {
            return InWords(collector.CollectAsync().GetAwaiter().GetResult());
        }

        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        return InWords(collector.FollowAsync(warning => terminal.Warn([warning]), stop.Token).GetAwaiter().GetResult());

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }
    }

    /// <summary>The file gets its name only once it is whole and checked.</summary>
    private static string Fetch(GroundClient link, string name, string path)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists already; give a new name with --out");
        }

        var partPath = path + ".part";
        try
        {
            FetchResult result;
            using (var part = new FileStream(partPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None))
            {
                result = link.FetchAsync(name, part).GetAwaiter().GetResult();
            }

            if (result.Outcome == FetchOutcome.Complete)
            {
                File.Move(partPath, path);
            }
            else if (new FileInfo(partPath).Length == 0)
            {
                File.Delete(partPath);
            }

            return InWords(result);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be written ({error.Message})");
        }
    }
}
