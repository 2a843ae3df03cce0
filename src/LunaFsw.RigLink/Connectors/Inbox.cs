using LunaFsw.RigLink.Protocol;
using LunaFsw.Signals;

namespace LunaFsw.RigLink.Connectors;

/// <summary>A port that is fed from the steps. For the control thread.</summary>
internal abstract class Inbox : PortStream
{
    public abstract void Deliver(ReadOnlySpan<byte> bytes);

    /// <param name="blocks">The end of a message.</param>
    public void DeliverEach(WireReader blocks)
    {
        while (blocks.HasMore)
        {
            Deliver(blocks.Block());
        }
    }
}
