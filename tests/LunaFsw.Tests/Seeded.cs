using CsCheck;

namespace LunaFsw.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed argument fixes only the first case,
    /// so the cases are drawn here, and a failing one is handed to CsCheck to shrink and print.
    /// </summary>
    public static void Check<T>(this Gen<T> cases, Action<T> property, int count = 200)
    {
        var random = new PCG(1, 20261221);
        for (var i = 0; i < count; i++)
        {
            var seed = random.ToString();
            try
            {
                property(cases.Generate(random, null, out _));
            }
            catch (Xunit.Sdk.XunitException)
            {
                cases.Sample(property, seed: seed, threads: 1);
                throw;
            }
        }
    }
}
