using System.Security.Cryptography;
using System.Text;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Campaigns;

/// <summary>All that decides a campaign's results. File names decide nothing.</summary>
/// <param name="RandomFault">Each run suffers one of <paramref name="Faults"/> at a random time, instead of all at their own.</param>
internal sealed record Campaign(
    MissionSources Sources, ulong FirstSeed, int Runs, IReadOnlyList<Fault> Faults, bool RandomFault, string Software,
    string? TerrainDigest = null)
{
    public const int MaxRuns = 1_000_000_000;

    /// <summary>With faults, cutting the mission short or refusing it may be the right response.</summary>
    public bool IsFailure(Outcome outcome) => Faults.Count > 0 ? outcome == Outcome.Crashed : outcome != Outcome.Landed;

    /// <returns>In words, the first thing that differs; null for the same campaign.</returns>
    public string? DifferenceFrom(Campaign other) =>
        Traits().Zip(other.Traits()).Where(pair => pair.First != pair.Second).Select(pair => pair.First.Name).FirstOrDefault();

    /// <summary>Short, for the name of a folder.</summary>
    public string Digest() => Hash(string.Join('\0', Traits().Select(trait => trait.Value)));

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4);

    private (string Name, string Value)[] Traits() =>
    [
        ("mission text", Sources.MissionText.ReplaceLineEndings("\n")),
        ("vehicle text", Sources.VehicleText.ReplaceLineEndings("\n")),
        ("terrain", TerrainDigest ?? ""),
        ("first seed", $"{FirstSeed}"),
        ("number of runs", $"{Runs}"),
        ("set of faults", $"{RandomFault} {string.Join(' ', Faults)}"),
        ("build of luna", Software),
    ];
}
