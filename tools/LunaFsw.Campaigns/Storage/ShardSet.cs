using LunaFsw.Missions;

namespace LunaFsw.Campaigns.Storage;

/// <summary>Every shard of one campaign, finished.</summary>
internal sealed record ShardSet(Campaign Campaign, IReadOnlyList<Journal> Journals)
{
    private const int MostNamed = 40;

    /// <summary>A shard may be given more than once. The folders are only read.</summary>
    /// <exception cref="InputException">They are of different campaigns, or some runs are in none of them.</exception>
    public static ShardSet Gather(IEnumerable<string> folders)
    {
        (string Folder, Manifest Manifest)? first = null;
        SortedDictionary<int, (string Folder, Journal Journal)> shards = [];
        List<string> problems = [];
        foreach (var folder in folders.Distinct())
        {
            if (Manifest.Read(folder) is not { } manifest)
            {
                problems.Add($"{folder} holds no {Manifest.FileName}");
                continue;
            }

            first ??= (folder, manifest);
            RequireSame(first.Value.Folder, first.Value.Manifest, folder, manifest);
            var journal = new Journal(folder, manifest);
            if (!shards.TryGetValue(manifest.Shard.Index, out var twin) || twin.Journal.Count < journal.Count)
            {
                shards[manifest.Shard.Index] = (folder, journal);
            }
        }

        var count = first?.Manifest.Shard.Count ?? 0;
        problems.InsertRange(0, Enumerable.Range(0, count).Select(index =>
            !shards.TryGetValue(index, out var shard) ? $"shard {index}/{count} is missing"
            : shard.Journal is { IsComplete: false } part
                ? $"shard {index}/{count} in {shard.Folder} is unfinished, with {part.Count} of {part.Size} runs"
            : null).OfType<string>());
        if (first is null || problems.Count > 0)
        {
            var more = problems.Count > MostNamed ? $"; and {problems.Count - MostNamed} more" : "";
            throw new InputException(
                $"Cannot merge: {string.Join("; ", problems.Take(MostNamed))}{more}. Give every shard's folder, once it has ended.");
        }

        return new(first.Value.Manifest.Campaign, [.. shards.Values.Select(shard => shard.Journal)]);
    }

    public void CopyTo(Journal whole)
    {
        foreach (var run in Journals.SelectMany(journal => journal.InSeedOrder()).Where(run => !whole.Has(whole.IndexOf(run))))
        {
            whole.Append(run);
        }
    }

    private static void RequireSame(string firstFolder, Manifest first, string folder, Manifest manifest)
    {
        var difference = first.Campaign.DifferenceFrom(manifest.Campaign)
            ?? (first.Shard.Count == manifest.Shard.Count ? null : "number of shards");
        if (difference is not null)
        {
            throw new InputException(new(folder), $"has a different {difference} from {firstFolder}; merge only shards of one campaign");
        }
    }
}
