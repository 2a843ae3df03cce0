namespace LunaFsw.Campaigns;

/// <summary>One of <paramref name="Count"/> blocks of consecutive runs, whose sizes differ by at most one.</summary>
/// <param name="Index">From 0.</param>
internal sealed record Shard(int Index, int Count)
{
    public const int MaxCount = 10_000;

    public static Shard Whole { get; } = new(0, 1);

    public int FirstRun(int runs) => (int)((long)runs * Index / Count);

    public int Size(int runs) => (int)((long)runs * (Index + 1) / Count) - FirstRun(runs);

    public override string ToString() => $"{Index}/{Count}";
}
