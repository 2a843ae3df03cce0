using System.Text.Json;
using LunaFsw.Missions;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Campaigns.Storage;

/// <summary>A folder that belongs to one shard of one campaign and, while it is open, to this process.</summary>
internal sealed class CampaignFolder : IDisposable
{
    private const string LockName = "campaign.lock";

    private readonly FileStream held;

    private CampaignFolder(string path, Manifest manifest, FileStream held) =>
        (Path, Manifest, Journal, this.held) = (path, manifest, new(path, manifest), held);

    public string Path { get; }

    public Manifest Manifest { get; }

    public Journal Journal { get; }

    /// <summary>The same for the same campaign, so that a command resumes, and new for any other.</summary>
    public static string DefaultPath(Campaign campaign, Shard shard)
    {
        var stem = System.IO.Path.GetFileNameWithoutExtension(campaign.Sources.MissionFileName).Trim('.', ' ');
        var part = shard == Shard.Whole ? "" : $"-shard-{shard.Index}-of-{shard.Count}";
        return System.IO.Path.Join("out", $"{stem}-campaign-{campaign.Digest()}{part}".TrimStart('-'));
    }

    /// <exception cref="InputException">It holds something else, or another process has it.</exception>
    /// <exception cref="OutputException">It cannot be written to.</exception>
    public static CampaignFolder Open(string path, Campaign campaign, Shard shard)
    {
        using var drafts = OutputFolder.At(path, [Manifest.FileName]);
        var held = Lock(path);
        try
        {
            var manifest = new Manifest(Manifest.CurrentFormat, campaign, shard);
            if (Manifest.Read(path) is { } found)
            {
                RequireSame(path, found, manifest);
            }
            else
            {
                RequireNoResults(path);
                drafts.Write(Manifest.FileName, file => file.WriteLine(JsonSerializer.Serialize(manifest, StoredJson.Default.Manifest)));
                drafts.Commit();
            }

            return new(path, manifest, held);
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        Journal.Dispose();
        held.Dispose();
    }

    /// <summary>The operating system lets go of the lock however the process ends.</summary>
    private static FileStream Lock(string path)
    {
        var lockPath = System.IO.Path.Join(path, LockName);
        try
        {
            return new(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(lockPath))
        {
            throw new InputException(new(path), "is in use by another luna; wait for it to end, or give --out another folder");
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new OutputException(path, cause);
        }
    }

    private static void RequireSame(string path, Manifest found, Manifest wanted)
    {
        var held = found.Campaign.DifferenceFrom(wanted.Campaign) is { } difference ? $"a campaign with a different {difference}"
            : found.Shard != wanted.Shard ? $"shard {found.Shard} of this campaign, not {wanted.Shard}"
            : null;
        if (held is not null)
        {
            throw new InputException(new(path), $"holds {held}; give --out another folder");
        }
    }

    private static void RequireNoResults(string path)
    {
        string[] names = [Journal.FileName, Output.RunsCsv.FileName, SummaryJson.FileName];
        if (names.FirstOrDefault(name => File.Exists(System.IO.Path.Join(path, name))) is { } stray)
        {
            throw new InputException(new(path), $"holds a {stray} that is not this campaign's; give --out another folder");
        }
    }
}
