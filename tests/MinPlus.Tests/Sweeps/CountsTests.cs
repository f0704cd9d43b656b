using MinPlus.Sweeps;

namespace MinPlus.Tests.Sweeps;

public sealed class CountsTests
{
    [Fact]
    public void CountsAddAsANaiveTallyWould()
    {
        var random = new Random(3);
        ulong[] keys = [0, 1, 2, 3, 1UL << 63, ulong.MaxValue - 1, ulong.MaxValue];
        for (int trial = 0; trial < 300; trial++)
        {
            (ulong[] left, ulong[] right) = (random.GetItems(keys, random.Next(9)), random.GetItems(keys, random.Next(9)));
            AssertSame(Naive([.. left, .. right]), Naive(left).Plus(Naive(right)));
        }
    }

    // The largest case fills the tally's buffer twice, and packs into several blocks.
    [Theory]
    [InlineData(0, 64, 0)]
    [InlineData(1, 64, 0)]
    [InlineData(5000, 64, 0)]
    [InlineData(5000, 4, 16)]
    [InlineData(5000, 10, 54)]
    [InlineData(3_000_000, 18, 0)]
    public void SortingAndPackingKeepEveryCount(int samples, int bits, int shift)
    {
        var random = new Random(4);
        ulong[] keys = [.. Enumerable.Range(0, samples).Select(_ => (ulong)random.NextInt64(long.MinValue, long.MaxValue) >> (64 - bits) << shift)];
        var tally = new SortingTally();
        Array.ForEach([.. keys.Chunk(1000)], chunk => tally.Add(chunk));
        (Counts expected, Counts counts) = (Naive(keys), tally.ToCounts());
        AssertSame(expected, counts);

        List<byte[]> blocks = [];
        counts.Pack(block => blocks.Add(block.ToArray()));
        AssertSame(expected, Counts.Unpack(counts.Keys.Count, blocks));
    }

    // 624485 is E5 8E 26 in the usual example of LEB128.
    [Fact]
    public void ABlockHoldsStepsAndCounts()
    {
        List<byte> bytes = [];
        new Counts(new ulong[] { 5, 5 + 624_485 }, new long[] { 128, 1 }).Pack(block => bytes.AddRange(block));
        Assert.Equal("058001E58E2601", Convert.ToHexString([.. bytes]));
    }

    private static Counts Naive(ulong[] samples)
    {
        KeyValuePair<ulong, int>[] counts = [.. samples.CountBy(key => key).OrderBy(entry => entry.Key)];
        return new(Array.ConvertAll(counts, entry => entry.Key), Array.ConvertAll(counts, entry => (long)entry.Value));
    }

    private static void AssertSame(Counts expected, Counts actual)
    {
        Assert.Equal(expected.Keys.AsSpan(), actual.Keys.AsSpan());
        Assert.Equal(expected.Times.AsSpan(), actual.Times.AsSpan());
    }
}
