namespace LunaFsw.Telemetry.Mcap;

/// <summary>Notes each loss between the messages on either side of it. Past a limit, the last entry stands for all the rest.</summary>
internal sealed class LossList
{
    public const int MaxEntries = 100;

    private readonly List<McapLoss> losses = [];
    private ulong? lastNs;
    private int firstOpen;

    public IReadOnlyList<McapLoss> All => losses;

    public void Add(long startByte, long endByte, string cause)
    {
        var continues = firstOpen < losses.Count && losses[^1].Cause == cause && losses[^1].EndByte == startByte;
        if (!continues && losses.Count < MaxEntries)
        {
            losses.Add(new(startByte, endByte, lastNs, null, cause));
            return;
        }

        losses[^1] = losses[^1] with { EndByte = endByte, BeforeNs = null, Cause = continues ? cause : "damage in many more places" };
        firstOpen = Math.Min(firstOpen, losses.Count - 1);
    }

    public void NoteMessage(ulong timeNs)
    {
        lastNs = timeNs;
        for (; firstOpen < losses.Count; firstOpen++)
        {
            losses[firstOpen] = losses[firstOpen] with { BeforeNs = timeNs };
        }
    }
}
