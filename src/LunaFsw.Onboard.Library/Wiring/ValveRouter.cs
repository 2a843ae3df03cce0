using System.Device.Gpio;
using LunaFsw.Devices;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Onboard.Wiring;

/// <summary>A port whose pin i is valve i, high for open. Each write goes to the valve's line, to the rig, or to both.</summary>
internal sealed class ValveRouter(IReadOnlyList<BenchValve> valves, BenchPins pins, GpioController? rig) : GpioDriver, ILineWriter
{
    private readonly PinValuePair[] _toLines = new PinValuePair[valves.Count];
    private readonly PinValuePair[] _toRig = new PinValuePair[valves.Count];

    protected override int PinCount => valves.Count;

    public bool TryWrite(ReadOnlySpan<PinValuePair> writes)
    {
        var (lines, mirrored) = (0, 0);
        foreach (var write in writes)
        {
            var valve = valves[write.PinNumber];
            if (valve.Line is { } line)
            {
                _toLines[lines++] = new(line, (bool)write.PinValue != valve.ActiveLow);
            }

            if (valve.OnRig)
            {
                _toRig[mirrored++] = write;
            }
        }

        rig?.Write(_toRig.AsSpan(0, mirrored));
        return pins.TryWrite(_toLines.AsSpan(0, lines));
    }

    protected override void OpenPin(int pinNumber)
    {
        if (valves[pinNumber].OnRig)
        {
            rig?.OpenPin(pinNumber, PinMode.Output, PinValue.Low);
        }
    }

    protected override void ClosePin(int pinNumber)
    {
    }

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode == PinMode.Output;

    protected override PinMode GetPinMode(int pinNumber) => PinMode.Output;

    protected override void SetPinMode(int pinNumber, PinMode mode)
    {
    }

    protected override PinValue Read(int pinNumber) =>
        valves[pinNumber] is { Line: { } line } valve ? (bool)pins.Read(line) != valve.ActiveLow : rig?.Read(pinNumber) ?? PinValue.Low;

    protected override void Write(int pinNumber, PinValue value) => Write([new(pinNumber, value)]);

    protected override void Write(ReadOnlySpan<PinValuePair> pinValuePairs)
    {
        if (!TryWrite(pinValuePairs))
        {
            throw new IOException("the GPIO chip refused the write");
        }
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();
}
