import { Alert, Group, Paper, Table, Text } from '@mantine/core';
import { IconAlertTriangle, IconCheck, IconHourglass, IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import { limitWords, valueWords } from '../../shared/sequence/words';

/** The word and the icon carry it too, for those who cannot tell the colours. */
const LOOKS = {
  pass: { word: 'PASS', icon: IconCheck, bg: '#087f5b', c: 'white' },
  fail: { word: 'FAIL', icon: IconX, bg: '#c92a2a', c: 'white' },
  incomplete: { word: 'INCOMPLETE', icon: IconAlertTriangle, bg: 'yellow.4', c: 'black' },
  testing: { word: 'Testing', icon: IconHourglass, bg: 'var(--mantine-color-default-hover)', c: undefined },
};

/** Large enough to be read from the fixture. It stays until the next part begins. */
export function PartVerdict({
  part,
  verdicts,
  onTwin,
}: Required<Pick<SequenceProgress, 'part' | 'verdicts' | 'onTwin'>>): ReactElement {
  const { word, icon: Picture, ...colors } = LOOKS[part.verdict ?? 'testing'];
  return (
    <section aria-label="Part" style={{ flex: 'none' }}>
      <Paper {...colors} px="sm" py={4} role="status">
        <Group gap="xs" wrap="nowrap">
          <Picture size={44} stroke={2.5} aria-hidden style={{ flex: 'none' }} />
          <Text fz={part.verdict === 'incomplete' ? 28 : 48} lh="60px" fw={800}>
            {word}
          </Text>
          <div style={{ marginLeft: 'auto', textAlign: 'right', minWidth: 0 }}>
            <Text size="xs">
              {onTwin ? 'Simulated part' : 'Part'} {part.number}
            </Text>
            <Text fw={700} size="lg" lh={1.2} lineClamp={2} style={{ overflowWrap: 'anywhere' }}>
              {part.serial}
            </Text>
          </div>
        </Group>
      </Paper>
      {part.warning && (
        <Alert
          color="yellow"
          p={6}
          mt={4}
          icon={<IconAlertTriangle size={16} aria-hidden />}
          style={{ overflowWrap: 'anywhere' }}
        >
          {part.warning}
        </Alert>
      )}
      {part.checks.length > 0 && (
        <Table fz="xs" verticalSpacing={2} aria-label="Checks of this part">
          <Table.Tbody>
            {part.checks.map((check) => (
              <Table.Tr
                key={check.name}
                c={check.passed ? undefined : 'red'}
                fw={check.passed ? undefined : 700}
              >
                <Table.Td>{check.name}</Table.Td>
                <Table.Td ta="right">{valueWords(check)}</Table.Td>
                <Table.Td>{limitWords(check)}</Table.Td>
                <Table.Td ta="right">{check.passed ? 'passed' : 'failed'}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
      {part.note && <Text size="xs">{part.note}</Text>}
      <Text size="sm" fw={600} c={verdicts.fail + verdicts.incomplete > 0 ? 'red' : undefined} mt={2}>
        Parts: {verdicts.pass} passed, {verdicts.fail} failed
        {verdicts.incomplete > 0 && `, ${verdicts.incomplete} incomplete`}.
      </Text>
    </section>
  );
}
