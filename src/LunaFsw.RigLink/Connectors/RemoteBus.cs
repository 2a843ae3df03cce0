using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink.Connectors;

/// <summary>One transaction on a bus of the rig for each round trip.</summary>
internal sealed class RemoteBus
{
    public const int MaxBytes = 255;

    private readonly RigClient _link;
    private readonly Requester _lane;
    private readonly Requester.Taker _take;
    private readonly byte[] _reply = new byte[MaxBytes];
    private int _replyBytes;
    private bool _isAcknowledged;

    public RemoteBus(RigClient link, Requester lane) => (_link, _lane, _take) = (link, lane, Take);

    /// <exception cref="IOException">The chip or the rig did not answer.</exception>
    public void Transfer(ReadOnlySpan<byte> write, Span<byte> read)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(write.Length, read.Length), MaxBytes);
        var request = _lane.Begin(MessageKind.Transfer);
        request.U8((byte)(_replyBytes = read.Length));
        request.Block(write);
        _lane.Send(ref request);
        if (!_link.AwaitReply(_lane, _take))
        {
            throw new IOException("The link to the rig is down.");
        }

        if (!_isAcknowledged)
        {
            throw new IOException("The rig's chip does not acknowledge.");
        }

        _reply.AsSpan(0, read.Length).CopyTo(read);
    }

    private bool Take(Header header, WireReader body)
    {
        _isAcknowledged = body.U8() == 1;
        var bytes = body.Block();
        return header.Kind == MessageKind.Transferred && body.IsWhole && bytes.Length == _replyBytes && bytes.TryCopyTo(_reply);
    }
}
