using System.Net;
using LunaFsw.Missions;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink;

internal static class Handshake
{
    /// <exception cref="RigException">The rig refused, or did not answer.</exception>
    public static Terms Greet(Requester lane, IPEndPoint rig, Mission mission, TimeSpan timeout, CancellationToken stop)
    {
        var request = lane.Begin(MessageKind.Hello);
        Hello.For(mission).Write(ref request);
        lane.Send(ref request);

        Terms terms = default;
        string? refusal = null;
        while (!lane.TryTakeReply(Take))
        {
            stop.ThrowIfCancellationRequested();
            if (lane.Waited > timeout)
            {
                throw new RigException($"No rig answered at {rig} within {timeout.TotalSeconds:0.#} s. Start `luna rig` there.");
            }

            lane.Pause();
        }

        // Greetings sent before the rig was up are no fault of the link.
        lane.ResetCounters();
        return refusal is null ? terms : throw new RigException($"The rig at {rig} refused the link: {refusal}");

        bool Take(Header header, WireReader body)
        {
            refusal = header.Kind == MessageKind.Refusal ? body.Text()
                : header.Version != Datagram.Version ? $"It speaks protocol version {header.Version}, not {Datagram.Version}."
                : null;
            terms = new((RigPace)body.U8(), (PlantKind)body.U8(), body.HasMore ? body.U8() : null);
            var isKnown = Enum.IsDefined(terms.Pace) && Enum.IsDefined(terms.Plant) && terms.ImuCount is null or 1 or 2;
            return refusal is not null || (header.Kind == MessageKind.Welcome && body.IsWhole && isKnown);
        }
    }
}
