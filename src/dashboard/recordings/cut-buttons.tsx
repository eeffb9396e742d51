import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Job } from '../../client/index.js';
import type { BoxRequest } from '../../server/box-resources.js';
import { attempt } from '../daemon/actions.js';
import { client, mayControl } from '../daemon/connection.js';
import { download } from '../daemon/download.js';
import { hashOf, route } from '../route.js';
import { ActionButton } from '../widgets/controls.js';
import { Badge } from '../widgets/panel.js';

const PROGRESS_INTERVAL_MS = 250;

/** Downloads or removes a box, and shows the job that does it. */
export function CutButtons({ name, box }: { name: string; box: BoxRequest | undefined }): JSX.Element {
  const [job, setJob] = useState<Job | 'asked'>();
  const run = async (request: Promise<Job>, use: (out: string) => unknown): Promise<void> => {
    setJob('asked');
    await attempt(async () => {
      const { state, settings, error } = await follow(await request, setJob);
      if (state === 'failed') throw new Error(error);
      if (state === 'finished') await use(String(settings.out));
    });
    setJob(undefined);
  };
  const open = (out: string): void => {
    if (route.value.item === name) location.hash = hashOf('#recordings', out);
  };
  const disabled = !box || job !== undefined || !mayControl.value;
  return (
    <>
      <button
        type="button"
        title="Saves the box alone, at the lowest rate that holds it, as a SigMF archive"
        disabled={disabled}
        onClick={() =>
          void run(client.recordings.extract(name, { ...box, decimate: 'auto', trim: true }), download)
        }
      >
        Download box
      </button>
      <button
        type="button"
        title="Makes and opens a new recording without the box"
        disabled={disabled}
        onClick={() => void run(client.recordings.excise(name, { ...box }), open)}
      >
        Remove box
      </button>
      {typeof job === 'object' && <JobProgress job={job} />}
    </>
  );
}

function JobProgress({ job: { name, state, progress } }: { job: Job }): JSX.Element {
  return (
    <>
      <Badge state={state} />
      <progress
        aria-label="Progress"
        {...(progress?.total && { value: progress.done, max: progress.total })}
      />
      <ActionButton action={() => client.jobs.stop(name)}>Cancel</ActionButton>
    </>
  );
}

async function follow(job: Job, show: (job: Job) => void): Promise<Job> {
  while (job.state === 'queued' || job.state === 'running') {
    show(job);
    await new Promise((resolve) => setTimeout(resolve, PROGRESS_INTERVAL_MS));
    job = await client.jobs.get(job.name);
  }
  return job;
}
