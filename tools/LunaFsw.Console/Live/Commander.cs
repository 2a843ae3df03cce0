using System.Text;
using LunaFsw.Ground;
using LunaFsw.GroundConsole.Web;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Simulation.Output;

namespace LunaFsw.GroundConsole.Live;

/// <summary>Sends the page's commands over the link, and puts the answers into words.</summary>
internal sealed class Commander(GroundClient link, string fetchFolder)
{
    private const string NoAnswer = "no answer; it may or may not have arrived";

    public static string WhyNot(FetchResult result) => result.Outcome switch
    {
        FetchOutcome.Rejected => Rejection(result.Verdict),
        FetchOutcome.BadChecksum => "the file does not match its checksum; it may still be growing",
        _ => "no answer; a fetch goes on where the last one stopped",
    };

    /// <exception cref="InputException">The order names no command, or has an argument that does not fit.</exception>
    public static LinkCommand CommandOf(Order order) => CommandLayout.All.FirstOrDefault(layout => layout.Name == order.Name)?.Kind switch
    {
        null => throw new InputException($"'{order.Name}' is not a command"),
        CommandKind.Safe => new(CommandKind.Safe) { Override = order.Override },
        CommandKind.TestValve => order is { Valve: >= 0 and <= byte.MaxValue, PulseMs: > 0 and <= ushort.MaxValue }
            ? new(CommandKind.TestValve) { Valve = (byte)order.Valve, DurationMs = (ushort)order.PulseMs }
            : throw new InputException($"valve {order.Valve} for {order.PulseMs} ms is out of range"),
        (CommandKind.LoadMission or CommandKind.FetchFile) and { } kind => new(kind) { Name = LinkName.Of(order.File) },
        { } kind => new(kind),
    };

    public async Task<Reply> Send(Order order)
    {
        try
        {
            var command = CommandOf(order);
            return command.Kind == CommandKind.FetchFile ? await Fetch(command.Name.ToString()) : await link.SendAsync(command) switch
            {
                null => new(false, NoAnswer),
                { IsAccepted: true } answer => new(true, $"accepted at {answer.TimeUs / 1e6:F1} s"),
                { } answer => new(false, Rejection(answer.Verdict)),
            };
        }
        catch (Exception trouble) when (trouble is InputException or IOException or UnauthorizedAccessException)
        {
            return new(false, $"failed: {trouble.Message}");
        }
    }

    private static string Rejection(Verdict verdict) => "rejected: " + verdict switch
    {
        Verdict.WrongMode => "the present mode does not take it",
        Verdict.NeedsOverride => "in flight it needs the override",
        Verdict.Forged => "the console's --key is not the vehicle's",
        Verdict.Replayed => "the vehicle has taken a later counter; check this machine's clock",
        Verdict.Refused => "an arming check, the arming switch or the host forbids it",
        _ => verdict.Kebab().Replace('-', ' '),
    };

    private async Task<Reply> Fetch(string name)
    {
        if (name == LinkName.Listing)
        {
            using var listing = new MemoryStream();
            var listed = await link.FetchAsync(name, listing);
            return listed.Outcome == FetchOutcome.Complete
                ? new(true, $"on board: {Encoding.UTF8.GetString(listing.ToArray()).Replace("\t", " (").Replace("\n", " bytes) ")}")
                : new(false, WhyNot(listed));
        }

        // No name on board begins with a dot, so the draft cannot take the place of a fetched file.
        var draft = Path.Join(Directory.CreateDirectory(fetchFolder).FullName, $".{name}.part");
        FetchResult result;
        await using (var file = new FileStream(draft, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None))
        {
            result = await link.FetchAsync(name, file);
        }

        if (result.Outcome != FetchOutcome.Complete)
        {
            if (new FileInfo(draft).Length == 0)
            {
                File.Delete(draft);
            }

            return new(false, WhyNot(result));
        }

        var path = Enumerable.Range(1, int.MaxValue).Select(n => Path.Join(fetchFolder, n == 1 ? name : $"{n}-{name}"))
            .First(candidate => !Path.Exists(candidate));
        File.Move(draft, path);
        return new(true, $"saved as {path}");
    }
}
