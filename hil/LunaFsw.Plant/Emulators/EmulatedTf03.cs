using System.Buffers.Binary;

namespace LunaFsw.Plant.Emulators;

/// <summary>The frames of a Benewake TF03. The drivers of the TF-Luna and TFmini read them too, out to their own reach.</summary>
internal sealed class EmulatedTf03 : IAltimeterEmulator
{
    private const ushort NoReturnCm = 18000;

    /// <summary>Reflectivity is not modelled, so every echo is as strong as this.</summary>
    private const ushort EchoStrength = 100;

    public int Baud => 115_200;

    public int PeriodMs => 10;

    public int Encode(double? rangeM, Span<byte> message)
    {
        var distanceCm = rangeM is { } metres ? (ushort)Math.Clamp(Math.Round(metres * 100), 1, NoReturnCm) : NoReturnCm;
        Span<byte> frame = [0x59, 0x59, 0, 0, 0, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(frame[2..], distanceCm);
        BinaryPrimitives.WriteUInt16LittleEndian(frame[4..], distanceCm == NoReturnCm ? default : EchoStrength);
        foreach (var summand in frame[..^1])
        {
            frame[^1] += summand;
        }

        frame.CopyTo(message);
        return frame.Length;
    }
}
