namespace LunaFsw.RigLink;

/// <summary>What one end of the link has seen.</summary>
/// <param name="Lost">Requests sent again because no answer came in time.</param>
/// <param name="Late">Datagrams that came after a newer one.</param>
/// <param name="Repeated">Second copies of the newest datagram.</param>
/// <param name="Malformed">Datagrams that were damaged, made no sense, or belong to another run.</param>
internal record struct LinkCounters(long Lost, long Late, long Repeated, long Malformed)
{
    public static LinkCounters operator +(LinkCounters a, LinkCounters b) =>
        new(a.Lost + b.Lost, a.Late + b.Late, a.Repeated + b.Repeated, a.Malformed + b.Malformed);

    public override readonly string ToString() => $"{Lost} lost, {Late} late, {Repeated} repeated, {Malformed} malformed";
}
