using System.Text;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Ground;

/// <summary>
/// Brings the vehicle's pictures and their notes into a folder, each once. The folder is all that it remembers, so it goes on
/// after any break. A folder that has another flight's pictures is passed over for the next of folder-2, folder-3 …
/// </summary>
internal sealed class PictureCollector(GroundClient link, string folder)
{
    private static readonly FetchResult Done = new(FetchOutcome.Complete);

    /// <summary>A picture is whole in the folder, with its note. Raised on a pool thread, one at a time.</summary>
    public event Action<StoredPicture>? Arrived;

    /// <summary>Fetches all that the vehicle has and the folder lacks. A picture that is refused does not hold up the rest.</summary>
    /// <exception cref="InputException">The folder cannot be written.</exception>
    public async Task<FetchResult> CollectAsync(CancellationToken cancel = default)
    {
        try
        {
            var (result, listing) = await BytesOf(LinkName.Pictures, cancel);
            var names = NamesIn(listing);
            if (result != Done || names.Count == 0)
            {
                return result;
            }

            (result, var store) = await ChooseStore(names, cancel);
            foreach (var name in result == Done ? names.Where(name => store.Find(name.Number) is null) : [])
            {
                var fetched = await Fetch(name, store, cancel);
                result = fetched == Done ? result : fetched;
                if (fetched.Outcome == FetchOutcome.NoAnswer)
                {
                    break;
                }
            }

            return result;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: pictures cannot be kept there ({failure.Message.TrimEnd('.')})");
        }
    }

    /// <summary>
    /// Collects until told to stop, and then returns. A link that hears telemetry sends nothing until that tells of a new picture;
    /// any other asks again after each <see cref="GroundLinkOptions.Timeout"/>.
    /// </summary>
    /// <param name="warn">Told once of each trouble other than a link that is down.</param>
    /// <returns>How the last try went.</returns>
    public async Task<FetchResult> FollowAsync(Action<string> warn, CancellationToken stop)
    {
        TaskCompletionSource<PayloadReport> heard = new();
        (uint Run, int Stored) collected = default;
        var (result, warned) = (new FetchResult(FetchOutcome.NoAnswer), new HashSet<string>());
        link.Received += Hear;
        try
        {
            while (true)
            {
                Volatile.Write(ref heard, new(TaskCreationOptions.RunContinuationsAsynchronously));
                PayloadReport? report = link.Listening is null ? null : await heard.Task.WaitAsync(stop);
                if (report is { PicturesStored: 0 } || (report?.Run, report?.PicturesStored) == collected)
                {
                    continue;
                }

                (result, var trouble) = await TryCollect(stop);
                if (trouble is not null && warned.Add(trouble))
                {
                    warn(trouble);
                }

                if (result == Done && report is { } answered)
                {
                    collected = (answered.Run, answered.PicturesStored);
                }
                else
                {
                    await Task.Delay(link.Options.Timeout, stop);
                }
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return result;
        }
        finally
        {
            link.Received -= Hear;
        }

        void Hear(TelemetryPacket packet)
        {
            if (packet.Payload is { } report)
            {
                Volatile.Read(ref heard).TrySetResult(report);
            }
        }
    }

    /// <summary>A line that is not a picture's name is passed over.</summary>
    private static List<PictureName> NamesIn(byte[] listing) =>
    [
        .. Encoding.UTF8.GetString(listing).Split('\n')
            .Select(line => PictureName.TryRead(Encoding.UTF8.GetBytes(line), out var name) ? name : default)
            .Where(name => name.Format is not null).OrderBy(name => name.Number),
    ];

    private async Task<(FetchResult, string? Trouble)> TryCollect(CancellationToken stop)
    {
        try
        {
            var result = await CollectAsync(stop);
            return (result, result.Outcome switch
            {
                FetchOutcome.Rejected => $"The vehicle refuses to send a picture: {Choices.Of<Verdict>().NameOf((long)result.Verdict)}.",
                FetchOutcome.BadChecksum => "A picture or its note comes down damaged.",
                _ => null,
            });
        }
        catch (InputException mistake)
        {
            return (new(FetchOutcome.Rejected, Verdict.Refused), mistake.Message);
        }
    }

    /// <summary>A folder is this flight's if it has no picture, or if its first has the note that the vehicle has.</summary>
    private async Task<(FetchResult, PictureStore)> ChooseStore(List<PictureName> names, CancellationToken cancel)
    {
        for (var count = 1; ; count++)
        {
            var store = new PictureStore(count == 1 ? folder : $"{Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))}-{count}");
            if (store.List() is not [var first, ..])
            {
                return (Done, store);
            }

            if (names.Exists(name => name.Number == first.Note.Number))
            {
                var (result, note) = await NoteOf(first.Note.Number, cancel);
                if (result != Done || note == first.Note)
                {
                    return (result, store);
                }
            }
        }
    }

    private async Task<FetchResult> Fetch(PictureName name, PictureStore store, CancellationToken cancel)
    {
        var (result, note) = await NoteOf(name.Number, cancel);
        if (result != Done)
        {
            return result;
        }

        var format = name.Format!.Value;
        var partPath = store.PathOf(name.Number, format) + PictureStore.DraftExtension;
        Directory.CreateDirectory(store.Path);
        await using (var part = new FileStream(partPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None))
        {
            result = await link.FetchAsync(LinkName.PicturePrefix + name, part, cancel);
        }

        if (result == Done)
        {
            var picture = store.Adopt(note, format, partPath);
            Arrived?.Invoke(picture);
        }

        return result;
    }

    private async Task<(FetchResult, PictureNote)> NoteOf(int number, CancellationToken cancel)
    {
        var (result, text) = await BytesOf(LinkName.PicturePrefix + new PictureName(number, null), cancel);
        return result != Done ? (result, default)
            : PictureNoteJson.Read(text) is { } note && note.Number == number ? (Done, note)
            : (new(FetchOutcome.BadChecksum), default);
    }

    private async Task<(FetchResult, byte[])> BytesOf(string name, CancellationToken cancel)
    {
        using var bytes = new MemoryStream();
        return (await link.FetchAsync(name, bytes, cancel), bytes.ToArray());
    }
}
