using System.Runtime.CompilerServices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics.Slow;

/// <summary>Hands the newest value from one thread to another, once, without a lock.</summary>
internal sealed class Mailbox
{
    private double _value = double.NaN;

    public void Post(double value) => Volatile.Write(ref _value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reading Take() => double.IsNaN(Volatile.Read(ref _value)) ? default : Reading.Of(Interlocked.Exchange(ref _value, double.NaN));
}
