namespace LunaFsw.Telemetry.Mcap;

/// <summary>Notes each loss between the messages on either side of it. Past a limit, the last entry stands for all the rest.</summary>
internal sealed class LossList
{
    public const int MaxEntries = 100;

    private readonly List<McapLoss> _losses = [];
    private ulong? _lastNs;
    private int _firstOpen;

    public IReadOnlyList<McapLoss> All => _losses;

    public void Add(long startByte, long endByte, string cause)
    {
        var continues = _firstOpen < _losses.Count && _losses[^1].Cause == cause && _losses[^1].EndByte == startByte;
        if (!continues && _losses.Count < MaxEntries)
        {
            _losses.Add(new(startByte, endByte, _lastNs, null, cause));
            return;
        }

        _losses[^1] = _losses[^1] with { EndByte = endByte, BeforeNs = null, Cause = continues ? cause : "damage in many more places" };
        _firstOpen = Math.Min(_firstOpen, _losses.Count - 1);
    }

    public void NoteMessage(ulong timeNs)
    {
        _lastNs = timeNs;
        for (; _firstOpen < _losses.Count; _firstOpen++)
        {
            _losses[_firstOpen] = _losses[_firstOpen] with { BeforeNs = timeNs };
        }
    }
}
