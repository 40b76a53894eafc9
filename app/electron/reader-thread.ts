import { parentPort, workerData } from 'node:worker_threads';
import { doReadJob, type ReadJob } from '../../main/wizard/read-aside';

void doReadJob(workerData as ReadJob).then((outcome) => parentPort?.postMessage(outcome));
