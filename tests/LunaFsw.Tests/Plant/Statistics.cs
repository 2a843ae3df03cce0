namespace LunaFsw.Tests.Plant;

internal static class Statistics
{
    public static double Rms(this IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
