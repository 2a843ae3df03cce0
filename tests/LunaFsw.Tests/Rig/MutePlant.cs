using System.Net;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Plant;
using LunaFsw.Rig;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.Tests.Rig;

/// <summary>A third party's plant: it steps for as long as it is asked to, and has no referee to end the flight.</summary>
internal sealed class MutePlant : IDisposable
{
    /// <summary>Far past any flight here. A flight computer that is still there is told so, and its test fails.</summary>
    private const long GivesUpUs = 60_000_000;

    private readonly World _world;
    private readonly PlantBuses _buses;
    private readonly Responder _responder;
    private readonly Thread _thread;
    private volatile bool _isDisposed;

    public MutePlant(Mission mission, long launchUs, params Fault[] faults)
    {
        _world = new(mission, 1, disperse: false, new(faults, launchUs));
        (_buses, _responder) = (new(_world), new(new(IPAddress.Loopback, 0), Hello.For(mission), _ => { }));
        _thread = new(() =>
        {
            while (!_isDisposed)
            {
                _responder.Serve(TimeSpan.FromMilliseconds(10), Handle);
            }
        });
        _thread.Start();
    }

    public IPEndPoint Address => _responder.Address;

    public long TimeUs => _world.TimeUs;

    /// <summary>Sees each frame's body, and says whether to end the flight as landed.</summary>
    public Func<byte[], bool> CallsItLanded { get; set; } = _ => false;

    public void Dispose()
    {
        _isDisposed = true;
        _thread.Join();
        _responder.Dispose();
    }

    private bool Handle(Header request, WireReader body)
    {
        WireWriter reply;
        switch (request.Kind)
        {
            case MessageKind.Hello:
                reply = _responder.BeginReply(request, MessageKind.Welcome);
                reply.Raw([0, 0]);
                break;
            case MessageKind.Transfer:
                reply = _responder.BeginReply(request, MessageKind.Transferred);
                var readCount = body.U8();
                _buses.WriteTransfer(ref reply, request.Lane, body.Block(), readCount);
                break;
            case MessageKind.Frame:
                var (_, valves, _) = (body.I64(), body.U32(), body.U32());
                var spiRequest = body.Block();

                // As a plant in engineering units gets it, with no SPI transfer.
                List<byte> frame = [.. new byte[18]];
                while (body.HasMore)
                {
                    frame.Add(body.U8());
                }

                var hasLanded = CallsItLanded([.. frame]);
                if (hasLanded || TimeUs > GivesUpUs)
                {
                    reply = _responder.BeginReply(request, MessageKind.End);
                    reply.U8(hasLanded ? (byte)1 : (byte)0);
                    reply.Text(hasLanded ? "landed" : "the flight computer never left");
                    break;
                }

                _world.DriveValveLines(valves);
                _world.Step();
                reply = _responder.BeginReply(request, MessageKind.Step);
                _buses.WriteStep(ref reply, spiRequest);
                break;
            default:
                return true;
        }

        _responder.Reply(request, ref reply);
        return true;
    }
}
